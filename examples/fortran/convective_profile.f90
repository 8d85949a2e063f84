!> Profile coupling. The host keeps its own mesh, hydrostatic equilibrium, energy equation and
!> radiative diffusion up to the surface. At each step it hands its structure to twocol, and takes
!> back the convective luminosity and the turbulent pressure.
!>
!>     convective_profile [STEP_IN_SECONDS [STEPS]]     by default 1e5 and 100
!>
!> The host starts as a radiative Cepheid. Through the last quarter of the run, its peak convective
!> flux must stay within 5 % of that of a standalone twocol model on the same core.
program convective_profile
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use host_mesh, only: geometric, interpolate, middles, photosphere_radius, radiative_star
  use host_star, only: improve, radiative_luminosity, star
  use twocol, only: twocol_envelope, twocol_solar_luminosity, twocol_solar_mass, &
                    twocol_solar_radius
  implicit none

  real(dp), parameter :: mass = 4.75_dp*twocol_solar_mass, luminosity = 1000*twocol_solar_luminosity
  real(dp), parameter :: above_core = 1.0e33_dp  ! g; the core ends at a quarter of the radius
  integer, parameter :: n = 100                  ! the host's cells

  type(twocol_envelope) :: envelope, standalone
  type(star) :: host
  real(dp) :: step, wanted_peak, worst
  integer :: steps, k

  step = argument(1, default=1.0e5_dp)
  steps = nint(argument(2, default=100.0_dp))
  if (.not. (step > 0 .and. steps > 0)) error stop "usage: convective_profile [STEP [STEPS]]"

  call envelope%create()
  call envelope%set("points", 150)
  call envelope%set("base_fraction", 0.3_dp)  ! within the host's mesh, and below the overshoot
  host = radiative_star(envelope, mass, luminosity, teff=5400.0_dp, &
                        mass_above=[geometric(above_core, 1.0e26_dp, n - 1), 0.0_dp])

  call standalone%create()
  call standalone%set("mass", mass)
  call standalone%set("points", 300)
  call standalone%set_base(mass=mass - above_core, radius=host%radius(0), luminosity=luminosity)
  call standalone%relax()
  call standalone%fetch("peak_convective_flux", wanted_peak)

  print "(a)", "            peak flux  surface L  twocol's L   R/Rsun"
  call compare_with_standalone()

  ! The first flow is the stationary one under the host's photosphere.
  call hand_over()
  call envelope%relax()

  worst = 0
  do k = 1, steps
    call hand_over()
    call envelope%advance(step)
    call envelope%fetch_on_host("convective_luminosity", host%convective_luminosity)
    call envelope%fetch_on_host("turbulent_pressure", host%turbulent_pressure)
    call advance_host()

    if (4*k > 3*steps) worst = max(worst, abs(peak_flux()/wanted_peak - 1))
    if (mod(steps - k, max(1, steps/10)) == 0) call report(k*step)
  end do

  call compare_with_standalone()
  print "(a, f6.2, a)", "late in the run, the peak flux is off by at most", 100*worst, " %"
  if (.not. worst < 0.04_dp) error stop "that is more than 4 %"
  call envelope%destroy()
  call standalone%destroy()

contains

  !> Density and temperature are one shorter than the faces, so twocol places them in cells.
  subroutine hand_over()
    call envelope%set_profile(total_mass=mass, surface_luminosity=host%luminosity(n), &
                              photosphere_radius=photosphere_radius(host), radius=host%radius, &
                              mass=mass - host%mass_above, density=host%density, &
                              temperature=host%temperature, luminosity=host%luminosity)
  end subroutine hand_over

  !> twocol's flux is that at the end of the step, so the host's iteration holds it fixed.
  subroutine advance_host()
    type(star) :: old
    real(dp) :: correction
    integer :: iteration

    old = host
    do iteration = 1, 100
      call improve(host, envelope, correction, old, step)
      if (correction < 1.0e-6_dp) return
    end do
    error stop "the host's step does not converge"
  end subroutine advance_host

  !> What the host's own temperature gradient leaves to convection.
  real(dp) function peak_flux()
    peak_flux = maxval(host%luminosity(1:) - radiative_luminosity(host))/luminosity
  end function peak_flux

  !> twocol's own surface luminosity shows how much heat it takes to hold it to the host.
  subroutine report(time)
    real(dp), intent(in) :: time
    real(dp) :: emitted

    call envelope%fetch("surface_flux", emitted)
    print "(es8.2, ' s', 3f11.4, f10.3)", time, peak_flux(), host%luminosity(n)/luminosity, &
      emitted, photosphere_radius(host)/twocol_solar_radius
  end subroutine report

  subroutine compare_with_standalone()
    real(dp), allocatable :: faces(:), temperature(:)
    real(dp) :: radius, error(n)
    integer :: points

    call standalone%get("points", points)
    allocate (faces(points), temperature(points - 1))
    call standalone%fetch("mass_above", faces)
    call standalone%fetch("temperature", temperature)
    call standalone%fetch("photosphere_radius", radius)
    error = abs(host%temperature/ &
                interpolate(middles(faces), temperature, middles(host%mass_above)) - 1)

    print "(a, f11.4, 22x, f10.3)", "standalone", wanted_peak, radius/twocol_solar_radius
    print "(a, f6.2, a, f6.2, a, f6.2, a)", "  the host is off by", &
      100*(photosphere_radius(host)/radius - 1), " % in R; in T by up to", &
      100*maxval(error, mask=host%temperature > 4.0e4_dp), " % above 40000 K and", &
      100*maxval(error, mask=host%temperature > 2.0e4_dp), " % above 20000 K"
  end subroutine compare_with_standalone

  real(dp) function argument(position, default)
    integer, intent(in) :: position
    real(dp), intent(in) :: default
    character(64) :: text

    argument = default
    if (command_argument_count() < position) return
    call get_command_argument(position, text)
    read (text, *) argument
  end function argument

end program convective_profile
