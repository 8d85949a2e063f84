!> Envelope coupling with the preset, from the instability strip to the giant branch and back. The
!> core of a Cepheid brightens and swells, and then returns. Meanwhile the convection zone grows
!> through the matching point, and the host carries it on as an adiabat.
!>
!> The star rests at stations on the way. There it must agree with one twocol model that reaches
!> down to the core, and with itself on the way out. twocol must never warn.
program giant_branch
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use host_envelope, only: heat_taken_up, solve_step, whole_star
  use host_mesh, only: geometric, radiative_star, remesh
  use host_star, only: update_matter
  use twocol, only: twocol_envelope, twocol_response, twocol_solar_luminosity, &
                    twocol_solar_mass, twocol_solar_radius, twocol_warning
  implicit none

  real(dp), parameter :: year = 3.156e7_dp
  real(dp), parameter :: mass = 4.75_dp*twocol_solar_mass
  real(dp), parameter :: first_luminosity = 1000*twocol_solar_luminosity
  real(dp), parameter :: above_core = 1.0e33_dp, above_match = 6.0e31_dp  ! g
  real(dp), parameter :: leg_time = 1.0e4_dp*year, longest_step = leg_time/6
  real(dp), parameter :: rest_time = 1.0e10_dp*year  ! the star settles in one such step

  ! The core's radius and luminosity at each station, over those at the first.
  integer, parameter :: legs = 3
  real(dp), parameter :: core(2, 0:legs) = reshape([1.0_dp, 1.0_dp, 1.0_dp, 1.2_dp, &
                                                    2.2_dp, 1.3_dp, 4.0_dp, 1.5_dp], [2, legs + 1])

  type(twocol_envelope) :: envelope, whole
  type(whole_star) :: star
  type(twocol_response) :: outward(0:legs), alone(0:legs)
  real(dp) :: first_radius, base_flux(0:legs)
  real(dp) :: kept = 0, stored = 0  ! erg: heat taken up above the core, and by the envelope alone
  integer :: station, steps = 0, rejected = 0, all_iterations = 0

  call create(envelope, points=150)
  call create(whole, points=400)
  call first_model()

  print "(a)", "                           convective   less the whole model, %", &
    " L/Lsun   R/Rsun   Teff/K  at the match      radius      Teff"
  do station = 0, legs
    if (station > 0) call travel(station - 1, station)
    outward(station) = star%above
    call envelope%fetch("base_convective_flux", base_flux(station))
    call compare_with_whole_model(alone(station))
    if (station == 1) call check_heat(gained=alone(1)%heat_content - alone(0)%heat_content)
  end do
  if (.not. (abs(base_flux(0)) < 1.0e-3_dp .and. base_flux(legs) > 0.9_dp)) then
    error stop "convection has not crossed the matching point"
  end if
  if (.not. (outward(0)%teff > 5500 .and. outward(legs)%teff < 4600)) then
    error stop "that is not the way from the strip to the giant branch"
  end if

  do station = legs - 1, 0, -1
    call travel(station + 1, station)
    call compare_with_way_out(outward(station))
  end do
  print "(i0, a, i0, a, f3.1, a)", steps, " steps, ", rejected, " rejected, ", &
    real(all_iterations, dp)/steps, " iterations a step"
  call envelope%destroy()
  call whole%destroy()

contains

  subroutine create(new, points)
    type(twocol_envelope), intent(inout) :: new
    integer, intent(in) :: points

    call new%create()
    call new%use_preset("calibrated")
    call new%set("mass", mass)
    call new%set("points", points)
  end subroutine create

  !> The first guess is the lower part of a radiative star.
  subroutine first_model()
    integer :: iterations

    star%interior = radiative_star(envelope, mass, first_luminosity, teff=5800.0_dp, &
                                   mass_above=[geometric(above_core, 1.0e26_dp, 200), 0.0_dp])
    call remesh(star%interior, envelope, geometric(above_core, above_match, 40))
    star%interior%convects = .true.
    star%above%luminosity = first_luminosity
    first_radius = star%interior%radius(0)
    call solve_step(star, envelope, iterations)
    if (iterations == 0) error stop "no first model"
    call accept()
  end subroutine first_model

  !> Takes the core from one station to the next, and lets the star settle there.
  subroutine travel(from, to)
    integer, intent(in) :: from, to
    real(dp) :: time, step, done
    logical :: taken

    time = 0
    step = longest_step
    do while (time < leg_time - 1)
      step = min(step, leg_time - time)
      done = (time + step)/leg_time
      call take_step(core(:, from)**(1 - done)*core(:, to)**done, step, taken)
      if (taken) time = time + step
      step = merge(min(2*step, longest_step), step/2, taken)
      if (step < year) error stop "the steps have become too short"
    end do
    call take_step(core(:, to), rest_time, taken)
    if (.not. taken) error stop "the star does not settle"
  end subroutine travel

  subroutine take_step(new_core, step, taken)
    real(dp), intent(in) :: new_core(2), step
    logical, intent(out) :: taken
    type(whole_star) :: old
    real(dp) :: growth, heat(3)
    integer :: iterations

    ! The guess is the old star, expanded homologously with its core.
    old = star
    associate (s => star%interior)
      growth = first_radius*new_core(1)/s%radius(0)
      s%radius = s%radius*growth
      s%density = s%density/growth**3
      s%temperature = s%temperature/growth
      s%luminosity(0) = first_luminosity*new_core(2)
      call update_matter(s, envelope)
    end associate

    call solve_step(star, envelope, iterations, old, step)
    taken = iterations > 0
    if (.not. taken) then
      call envelope%rollback()
      star = old
      rejected = rejected + 1
      return
    end if
    call accept()
    steps = steps + 1
    all_iterations = all_iterations + iterations

    heat = heat_taken_up(star%above, old%above)
    stored = stored + heat(1)
    kept = kept + step*(star%interior%luminosity(0) - star%above%luminosity)
  end subroutine take_step

  subroutine accept()
    type(twocol_warning), allocatable :: warnings(:)
    integer :: i

    call envelope%fetch_warnings(warnings)
    do i = 1, size(warnings)
      print "(3a)", warnings(i)%name, ": ", warnings(i)%text
    end do
    if (size(warnings) > 0) error stop "twocol warns"
    call envelope%commit()
  end subroutine accept

  subroutine compare_with_whole_model(response)
    type(twocol_response), intent(out) :: response
    real(dp) :: error(2)

    call whole%set_base(mass=mass - above_core, radius=star%interior%radius(0), &
                        luminosity=star%interior%luminosity(0))
    call whole%relax()
    call whole%fetch_response(response)
    error = [star%above%photosphere_radius/response%photosphere_radius, &
             star%above%teff/response%teff] - 1
    print "(f7.1, f9.3, f9.1, f14.4, 2x, 2f10.3)", star%above%luminosity/twocol_solar_luminosity, &
      star%above%photosphere_radius/twocol_solar_radius, star%above%teff, base_flux(station), &
      100*error
    if (.not. all(abs(error) < 0.004_dp)) error stop "they differ by over 0.4 %"
  end subroutine compare_with_whole_model

  !> On the first leg the core does no work, so the light that did not get out must be what the
  !> whole model has gained. A host that left out the envelope's heat would miss by all of that.
  subroutine check_heat(gained)
    real(dp), intent(in) :: gained

    print "(2x, a, f6.2, a, f5.1, a)", "the heat taken up is off by", 100*(kept/gained - 1), &
      " %; the envelope holds", 100*stored/gained, " % of it"
    if (.not. abs(kept - gained) < abs(stored)/4) error stop "energy is not conserved"
  end subroutine check_heat

  subroutine compare_with_way_out(before)
    type(twocol_response), intent(in) :: before
    real(dp) :: error

    error = maxval(abs([star%above%photosphere_radius/before%photosphere_radius, &
                        star%above%pressure/before%pressure] - 1))
    print "(a, f7.1, a, es8.1)", "back at", star%above%teff, " K, within", error
    if (.not. error < 1.0e-5_dp) error stop "the star has not returned the way it came"
  end subroutine compare_with_way_out

end program giant_branch
