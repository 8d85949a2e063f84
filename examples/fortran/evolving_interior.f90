!> Envelope coupling, as an evolution code would use it. The host solves for the radiative interior,
!> and twocol's stationary envelope is the outer boundary condition of its Newton iteration.
!>
!> The core of a Cepheid brightens by a tenth, and the star settles again. On the way the host
!> rejects steps, changes its mesh and moves the matching point. Before and after, the star must
!> agree within 1 % with one twocol model that reaches down to the core.
program evolving_interior
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use host_mesh, only: geometric, interpolate, middles, radiative_star, remesh
  use host_star, only: improve, outer_boundary, star
  use twocol, only: twocol_envelope, twocol_ok, twocol_response, twocol_solar_luminosity, &
                    twocol_solar_mass, twocol_solar_radius
  implicit none

  real(dp), parameter :: year = 3.156e7_dp
  real(dp), parameter :: mass = 4.75_dp*twocol_solar_mass
  real(dp), parameter :: first_luminosity = 1000*twocol_solar_luminosity
  real(dp), parameter :: brightening = 0.1_dp, brightening_time = 1.0e4_dp*year
  real(dp), parameter :: end_time = 3.0e4_dp*year
  real(dp), parameter :: largest_change = 0.02_dp  ! of the luminosity in one step

  ! Masses above the core and the two matching points, g. Both lie well below the overshoot.
  real(dp), parameter :: above_core = 1.0e33_dp, above_match(2) = [1.0e31_dp, 3.0e31_dp]

  type(twocol_envelope) :: envelope
  type(twocol_response) :: response
  type(star) :: interior, old
  real(dp) :: time, step, change
  integer :: steps, rejected, iterations
  logical :: converged

  call envelope%create()
  call envelope%set("mass", mass)
  call envelope%set("points", 200)

  ! The first guess is the lower part of a radiative star.
  interior = radiative_star(envelope, mass, first_luminosity, teff=5400.0_dp, &
                            mass_above=[geometric(above_core, 1.0e26_dp, 200), 0.0_dp])
  call remesh(interior, envelope, geometric(above_core, above_match(1), 60))
  call solve(converged)
  if (.not. converged) error stop "no first model"
  call envelope%commit()
  call compare_with_whole_model()

  print "(/, a)", "     years    L/Lsun    R/Rsun    Teff/K  iterations"
  time = 0
  step = brightening_time  ! too long, as the host will find
  steps = 0
  rejected = 0
  do while (time < end_time)
    old = interior
    interior%luminosity(0) = first_luminosity* &
                             (1 + brightening*min(1.0_dp, (time + step)/brightening_time))
    call solve(converged, old, step)
    change = maxval(abs(interior%luminosity/old%luminosity - 1))

    if (.not. converged .or. change > largest_change) then
      print "(f10.0, a)", (time + step)/year, "  rejected"
      call envelope%rollback()
      interior = old
      rejected = rejected + 1
      step = step/3
      if (step < year) error stop "the steps have become too short"
      cycle
    end if

    call envelope%commit()
    time = time + step
    steps = steps + 1
    print "(f10.0, f10.1, f10.3, f10.1, i12)", time/year, &
      response%surface_luminosity/twocol_solar_luminosity, &
      response%photosphere_radius/twocol_solar_radius, response%teff, iterations
    if (change < largest_change/2) step = 2*step

    ! twocol needs no notice of a new mesh: the next base simply encloses another mass.
    if (steps == 4) then
      print "(10x, a)", "  new mesh, with a deeper matching point"
      call remesh(interior, envelope, geometric(above_core, above_match(2), 50))
    end if
  end do

  if (rejected == 0 .or. steps <= 4) error stop "the run missed the rejection or the new mesh"
  call compare_with_whole_model()
  call envelope%destroy()

contains

  !> Newton's method for the interior and the envelope together. It leaves a trial open, for the
  !> caller to commit or roll back. Without a step it finds thermal equilibrium.
  subroutine solve(converged, old, step)
    logical, intent(out) :: converged
    type(star), intent(in), optional :: old
    real(dp), intent(in), optional :: step
    real(dp) :: correction
    integer :: n, stat

    n = size(interior%density)
    converged = .false.
    do iterations = 1, 20
      call envelope%set_base(mass=mass - interior%mass_above(n), radius=interior%radius(n), &
                             luminosity=interior%luminosity(n), stat=stat)
      if (stat == twocol_ok) call envelope%try_relax(stat=stat)
      if (stat /= twocol_ok) return
      call envelope%fetch_response(response)

      interior%top = outer_boundary(response%radius, response%luminosity, &
                                    response%pressure, response%temperature, &
                                    response%dlnp_dlnr, response%dlnp_dlnl, &
                                    response%dlnt_dlnr, response%dlnt_dlnl)
      call improve(interior, envelope, correction, old, step)
      converged = correction < 1.0e-6_dp
      if (converged) return
    end do
  end subroutine solve

  subroutine compare_with_whole_model()
    integer, parameter :: points = 400
    character(*), parameter :: names(5) = [character(20) :: "radius/Rsun", "Teff/K", &
                                           "peak flux/L", "matching P/(dyn/cm2)", "matching T/K"]
    type(twocol_envelope) :: whole
    type(twocol_response) :: surface
    real(dp) :: faces(points), pressure(points - 1), temperature(points - 1)
    real(dp) :: coupled(5), alone(5)
    integer :: k

    call whole%create()
    call whole%set("mass", mass)
    call whole%set("points", points)
    call whole%set_base(mass=mass - above_core, radius=interior%radius(0), &
                        luminosity=interior%luminosity(0))
    call whole%relax()
    call whole%fetch_response(surface)
    call whole%fetch("mass_above", faces)
    call whole%fetch("pressure", pressure)
    call whole%fetch("temperature", temperature)

    alone(1:2) = [surface%photosphere_radius/twocol_solar_radius, surface%teff]
    call whole%fetch("peak_convective_flux", alone(3))
    alone(4:4) = interpolate(middles(faces), pressure, [mass - response%mass])
    alone(5:5) = interpolate(middles(faces), temperature, [mass - response%mass])
    call whole%destroy()

    coupled(1:2) = [response%photosphere_radius/twocol_solar_radius, response%teff]
    call envelope%fetch("peak_convective_flux", coupled(3))
    coupled(4:5) = [response%pressure, response%temperature]

    print "(/, 20x, 3a13)", "coupled", "whole", "difference"
    print "(a, 2es13.4, f11.3, ' %')", &
      (names(k), coupled(k), alone(k), 100*(coupled(k)/alone(k) - 1), k=1, size(names))
    if (.not. all(abs(coupled/alone - 1) < 0.0015_dp)) error stop "they differ by over 0.15 %"
  end subroutine compare_with_whole_model

end program evolving_interior
