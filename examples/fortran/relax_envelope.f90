!> Takes a star to its stationary convection zone and a netCDF file.
!>
!>     relax_envelope OUTPUT.nc                  the Cepheid of Stoekl (2008)
!>     relax_envelope OUTPUT.nc MODEL.gyre X Z   a host's arrays, here read from a GYRE 1.x file
program relax_envelope
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_envelope, twocol_solar_luminosity, twocol_solar_mass, &
                    twocol_solar_radius
  implicit none

  type(twocol_envelope) :: envelope
  real(dp), allocatable :: radius(:), convective(:)
  real(dp) :: luminosity
  character(1024) :: message
  integer :: faces, peak, stat

  if (all(command_argument_count() /= [1, 4])) then
    error stop "usage: relax_envelope OUTPUT.nc [MODEL.gyre X Z]"
  end if

  call envelope%create()
  if (command_argument_count() == 1) then
    call envelope%set("mass", 4.75_dp*twocol_solar_mass)
    call envelope%set("luminosity", 1000*twocol_solar_luminosity)
    call envelope%set("teff", 5400.0_dp)
  else
    call envelope%set("x", number(argument(3)))
    call envelope%set("z", number(argument(4)))
    call load_arrays(argument(2))
  end if

  call envelope%relax(stat=stat, errmsg=message)
  if (stat /= 0) then
    print "(a)", trim(message)
    error stop "no stationary state"
  end if
  call envelope%write(argument(1))

  call envelope%get("luminosity", luminosity)
  call envelope%find_result("radius", length=faces)
  allocate (radius(faces), convective(faces))
  call envelope%fetch("radius", radius)
  call envelope%fetch("convective_luminosity", convective)
  peak = maxloc(convective, dim=1)
  print "(a, f7.4, a, f9.4, a)", "convection carries up to", convective(peak)/luminosity, &
    " L, at", radius(peak)/twocol_solar_radius, " Rsun"
  deallocate (radius, convective)
  call envelope%destroy()

contains

  !> Stands in for a stellar code that has these arrays in memory.
  subroutine load_arrays(path)
    character(*), intent(in) :: path
    real(dp), allocatable :: r(:), m(:), temperature(:), density(:)
    real(dp) :: star_mass, star_radius, star_luminosity, unused(3)
    integer :: unit, n, k

    open (newunit=unit, file=path, status="old", action="read")
    read (unit, *) n, star_mass, star_radius, star_luminosity
    allocate (r(n), m(n), temperature(n), density(n))
    do k = n, 1, -1  ! zone 1 is the surface, as in MESA
      read (unit, *) unused(1), r(k), m(k), unused(2:3), temperature(k), density(k)
    end do
    close (unit)

    call envelope%load_host(total_mass=star_mass, surface_luminosity=star_luminosity, &
                            photosphere_radius=star_radius, radius=r, mass=m, density=density, &
                            temperature=temperature)
  end subroutine load_arrays

  function argument(position) result(text)
    integer, intent(in) :: position
    character(4096) :: text

    call get_command_argument(position, text)
  end function argument

  real(dp) function number(text)
    character(*), intent(in) :: text

    read (text, *) number
  end function number

end program relax_envelope
