!> Tests the adapter without YREC. The host here is an interior that dictates P and T at its last
!> point, and takes radius, luminosity and Teff from the adapter's planes, as YREC does.
module mock_interior
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_solar_luminosity
  use twocol_yrec, only: fitted_envelope, fitting_point
  implicit none
  private

  public :: converge, kramers, luminosity_unit

  real(dp), parameter :: luminosity_unit = 1.01_dp*twocol_solar_luminosity  ! a host has its own

contains

  subroutine converge(layers, point, teff)
    type(fitted_envelope), intent(inout) :: layers
    type(fitting_point), intent(inout) :: point
    real(dp), intent(out) :: teff
    real(dp) :: planes(3, 3), surface(3), correction
    integer :: iteration

    planes = 0
    do iteration = 1, 6
      call layers%boundary(point, planes)
      surface = matmul([point%log_pressure, point%log_temperature, 1.0_dp], planes)
      correction = maxval(abs(surface(:2) - [point%log_radius, log10(point%luminosity)]))
      point%log_radius = surface(1)
      point%luminosity = 10**surface(2)
      teff = 10**surface(3)
      if (correction < 1.0e-9_dp) return
    end do
    error stop "the planes do not lead to a solution"
  end subroutine converge

  subroutine kramers(log_density, log_temperature, x, z, log_opacity)
    real(dp), intent(in) :: log_density, log_temperature, x, z
    real(dp), intent(out) :: log_opacity

    log_opacity = log10(4.0e25_dp*z*(1 + x)) + log_density - 3.5_dp*log_temperature
  end subroutine kramers

end module mock_interior

program mock_run
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use mock_interior, only: converge, kramers, luminosity_unit
  use twocol, only: twocol_envelope, twocol_matter, twocol_ok, twocol_response, twocol_solar_mass
  use twocol_yrec, only: fitted_envelope, fitting_point, outer_layers
  implicit none

  type(twocol_envelope) :: standalone
  type(fitting_point) :: giant
  character(600) :: refusal

  ! A giant of 4650 K, whose convection zone reaches far below the point.
  giant = fitting_point(log_total_mass=log10(5*twocol_solar_mass), log_mass=0, &
                        log_radius=12.41_dp, luminosity=700, log_pressure=0, log_temperature=0, &
                        x=0.72_dp, z=0.016_dp)
  giant%log_mass = giant%log_total_mass - 1.0e-3_dp
  call standalone%create()
  call standalone%use_preset("calibrated")
  call standalone%set("points", 150)
  call outer_layers%start(luminosity_unit)

  call finds_the_star(giant, displaced_by=0.02_dp)
  call reuses_a_near_solution()
  giant%x = 0.70_dp
  call finds_the_star(giant, displaced_by=0.0_dp)
  giant%log_total_mass = giant%log_total_mass - 1.0e-4_dp
  call finds_the_star(giant, displaced_by=0.0_dp)
  call refuses_a_model_off_the_envelope()
  call survives_an_impossible_iterate()
  call acts_on_warnings()
  call lends_the_opacity()
  call outer_layers%envelope%destroy()
  call standalone%destroy()

contains

  subroutine demand(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what

    print "(2a)", merge("ok      ", "FAILED  ", holds), what
    if (.not. holds) error stop 1
  end subroutine demand

  !> Gives the point the P and T of a standalone envelope on it, and moves it by this much in log r
  !> and log L. The adapter must lead it back.
  subroutine finds_the_star(point, displaced_by)
    type(fitting_point), intent(inout) :: point
    real(dp), intent(in) :: displaced_by
    type(twocol_response) :: wanted
    real(dp) :: teff, found(3)

    call standalone%set("mass", 10**point%log_total_mass)
    call standalone%set("x", point%x)
    call standalone%set("z", point%z)
    call standalone%set_base(mass=10**point%log_mass, radius=10**point%log_radius, &
                             luminosity=point%luminosity*luminosity_unit)
    call standalone%relax()
    call standalone%fetch_response(wanted)

    point%log_pressure = log10(wanted%pressure)
    point%log_temperature = log10(wanted%temperature)
    point%log_radius = point%log_radius + displaced_by
    point%luminosity = point%luminosity*10**displaced_by
    call converge(outer_layers, point, teff)
    found = [10**point%log_radius, point%luminosity*luminosity_unit, teff]
    call outer_layers%accept(point, refusal)
    call demand(refusal == "", "the model is accepted "//trim(refusal))
    call demand(all(abs(found/[wanted%radius, wanted%luminosity, wanted%teff] - 1) < 1.0e-5_dp), &
                "radius, luminosity and Teff are those of a standalone envelope")
  end subroutine finds_the_star

  !> The answer then rests on the derivatives alone.
  subroutine reuses_a_near_solution()
    type(twocol_response) :: latest
    integer :: solutions

    solutions = outer_layers%solutions
    call outer_layers%envelope%fetch_response(latest)
    giant%log_radius = log10(latest%radius*(1 + outer_layers%reach/2))
    giant%luminosity = latest%luminosity/luminosity_unit*(1 - outer_layers%reach/2)
    call finds_the_star(giant, displaced_by=0.0_dp)
    call demand(outer_layers%solutions == solutions, "a small step needs no new solution")
  end subroutine reuses_a_near_solution

  subroutine refuses_a_model_off_the_envelope()
    type(fitting_point) :: point

    point = giant
    point%log_pressure = point%log_pressure + 0.01_dp
    call outer_layers%accept(point, refusal)
    call demand(index(refusal, "misses") > 0, "a model with 2 % too much pressure is refused")
  end subroutine refuses_a_model_off_the_envelope

  subroutine survives_an_impossible_iterate()
    type(fitting_point) :: point
    real(dp) :: before(3, 3), after(3, 3)

    point = giant
    point%luminosity = -1
    before = 0
    after = 1
    call outer_layers%boundary(giant, before)
    call outer_layers%boundary(point, after)
    call demand(all(abs(after - before) <= 0), "an impossible iterate gets the last planes")
    call outer_layers%accept(point, refusal)
    call demand(index(refusal, "luminosity") > 0, "as a model it is refused, with the reason")
    call finds_the_star(giant, displaced_by=0.002_dp)
  end subroutine survives_an_impossible_iterate

  !> The built-in opacity is fitted for x above 0.5.
  subroutine acts_on_warnings()
    character(600) :: line
    integer :: stat

    open (newunit=outer_layers%unit, status="scratch", action="readwrite")
    giant%x = 0.45_dp
    call finds_the_star(giant, displaced_by=0.0_dp)
    giant%luminosity = giant%luminosity*(1 + 2*outer_layers%reach)
    call finds_the_star(giant, displaced_by=0.0_dp)
    rewind (outer_layers%unit)
    read (outer_layers%unit, "(a)") line
    read (outer_layers%unit, *, iostat=stat)
    close (outer_layers%unit)
    call demand(index(line, "opacity_extrapolated") > 0 .and. is_iostat_end(stat), &
                "a tolerated warning is printed once")

    outer_layers%tolerated = pack(outer_layers%tolerated, &
                                  outer_layers%tolerated /= "opacity_extrapolated")
    giant%luminosity = giant%luminosity*(1 + 2*outer_layers%reach)
    call outer_layers%accept(giant, refusal)
    call demand(index(refusal, "opacity_extrapolated") > 0, "any other refuses the model")
  end subroutine acts_on_warnings

  subroutine lends_the_opacity()
    type(fitted_envelope), target :: layers
    type(twocol_matter) :: cell
    integer :: stat

    call layers%start(luminosity_unit, kramers)
    cell%density = [1.0e-3_dp]
    cell%temperature = [1.0e6_dp]
    cell%x = [0.5_dp]
    cell%z = [0.01_dp]
    call layers%envelope%evaluate_matter(cell)
    call demand(all(abs([cell%opacity, cell%dlnkappa_dlnrho, cell%dlnkappa_dlnt] - &
                        [0.6_dp, 1.0_dp, -3.5_dp]) < 1.0e-6_dp), "twocol has the host's opacity")
    cell%temperature = [1.0e9_dp]
    call layers%envelope%evaluate_matter(cell, stat)
    call demand(stat /= twocol_ok, "the host is not asked beyond its tables")
    call layers%envelope%destroy()
  end subroutine lends_the_opacity

end program mock_run
