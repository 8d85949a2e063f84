!> Checks what MESA reads of the surface when its model ends at the matching point.
module mock_surface
  use binary_def, only: binary
  use const_def, only: dp, msun, pi, rsun, standard_cgrav
  use mock_stars, only: long, new_star, still, swelling
  use stand_in_steps, only: begin, expect, step_record, take_step
  use star_def, only: keep_going, retry, t_log_tsurf_lower_limit, terminate
  use star_lib, only: stars
  use twocol, only: twocol_envelope, twocol_matter
  use twocol_mesa_binary, only: attach_twocol_binary
  use twocol_mesa_controls, only: refused_controls
  use twocol_mesa_layers, only: layer
  use twocol_mesa_matter, only: mesa_gas, mesa_opacity
  use twocol_mesa_overflow, only: overflow_rate
  implicit none
  private

  public :: check_surface

  type(step_record) :: step
  integer :: verdict = keep_going, factor_calls = 0

contains

  subroutine check_surface(source)
    type(twocol_envelope), intent(inout) :: source

    call check_reports(source)
    call check_mass(source)
    call check_users_hooks(source)
    call check_refused(source)
    call check_opacity(source)
    call check_thick_overflow()
    call check_binary(source)
  end subroutine check_surface

  logical function near(value, wanted, tolerance)
    real(dp), intent(in) :: value, wanted, tolerance

    near = abs(value/wanted - 1) <= tolerance
  end function near

  !> Against the whole model, before it is cut.
  subroutine check_reports(source)
    type(twocol_envelope), intent(inout) :: source
    real(dp), parameter :: omega = 1e-7_dp
    real(dp) :: crossing, radius
    integer :: id, unit
    logical :: is_marked

    id = new_star("envelope", source)
    associate (s => stars(id))
      crossing = sum(s%dr_div_csound)
      radius = s%r(1)
      s%rotation_flag = .true.
      s%omega_avg_surf = omega
      call expect(begin(id, .false.) == 0, "a rotating star without a wind to start")
      step = take_step(id, long, still)
      call expect(s%row%number == 1, "one row of history for a step")
      call expect(near(s%row%temperature, s%teff, 0.0_dp), "Teff for the colours")
      call expect(s%t(1) > 9e4_dp .and. s%r(1) < 0.95_dp*radius, "zone 1 back after the row")
      call expect(near(s%delta_nu, 1e6_dp/(2*crossing), 0.02_dp), "the whole star's delta nu")
      call expect(near(s%v_rot_avg_surf, omega*radius, 0.01_dp) .and. &
                  near(s%v_crit_avg_surf, sqrt(standard_cgrav*5*msun/radius), 0.01_dp), &
                  "the photosphere's speed of rotation, and its critical one")

      s%job%save_pulse_data_for_model_number = s%model_number
      s%job%save_pulse_data_filename = "not_a_model.fgong"
      open (newunit=unit, file=s%job%save_pulse_data_filename, action="write")
      close (unit)
      s%log_tsurf_lower_limit = log10(s%teff) + 0.01_dp
      step = take_step(id, long, still)
      call expect(s%termination_code == t_log_tsurf_lower_limit, "Teff's limit on log Tsurf")
      inquire (file="not_a_model.fgong.cut", exist=is_marked)
      call expect(is_marked, "pulse data that lack the envelope to be renamed")
      open (newunit=unit, file="not_a_model.fgong.cut", action="read")
      close (unit, status="delete")
    end associate
  end subroutine check_reports

  subroutine check_mass(source)
    type(twocol_envelope), intent(inout) :: source
    real(dp) :: first
    integer :: id, i

    id = new_star("envelope", source)
    associate (s => stars(id), above => step%columns(1))
      call expect(begin(id, .false.) == 0, "a start")
      step = take_step(id, long, still)
      first = above
      do i = 1, 8
        step = take_step(id, long, merge([0.06_dp, 0.06_dp, 0.0_dp], still, i < 4))
      end do
      call expect(above > 1.3_dp*first, "the matching point to have moved")
      call expect(near(5 - s%mstar/msun, above, 0.05_dp) .and. &
                  near(s%star_mass, 5.0_dp, 1e-12_dp), "the envelope's mass to count once")
    end associate
  end subroutine check_mass

  subroutine check_users_hooks(source)
    type(twocol_envelope), intent(inout) :: source
    integer :: id, outcome

    id = new_star("envelope", source)
    associate (s => stars(id))
      s%other_gradr_factor => count_call
      s%other_after_struct_burn_mix => give_verdict
      s%use_other_after_struct_burn_mix = .true.
      s%use_other_gradr_factor = .true.
      call expect(begin(id, .false.) == 0, "a start")
      verdict = retry
      step = take_step(id, long, swelling)
      call expect(step%retries == 1, "the user's verdict on a try to stand")
      call expect(factor_calls > 0, "the user's other_gradr_factor to be called")

      s%rotation_flag = .true.
      s%retry_message = "failed in mixing angular momentum"
      call s%other_after_struct_burn_mix(id, long, outcome)
      call expect(outcome == retry, "MESA's verdict on its rotation to stand")
    end associate
  end subroutine check_users_hooks

  subroutine count_call(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr

    factor_calls = factor_calls + 1
    ierr = 0
  end subroutine count_call

  subroutine give_verdict(id, dt, outcome)
    integer, intent(in) :: id
    real(dp), intent(in) :: dt
    integer, intent(out) :: outcome

    outcome = verdict
    verdict = keep_going
  end subroutine give_verdict

  subroutine check_refused(source)
    type(twocol_envelope), intent(inout) :: source
    integer :: id, outcome

    id = new_star("envelope", source)
    associate (s => stars(id))
      s%job%load_saved_model = .true.
      s%tau_factor = 1e6_dp
      call s%other_before_struct_burn_mix(id, long, outcome)
      call expect(outcome == terminate, "a relax_* of a cut model to be refused")

      s%cool_wind_rgb_scheme = "Reimers"
      call expect(refused_controls(s) == "", "an ordinary wind to be allowed")
      s%irradiation_flux = 1
      s%super_eddington_wind_max_boost = 2
      s%use_zero_pgas_outer_bc = .true.
      call expect(refused_controls(s) == "irradiation_flux; use_zero_Pgas_outer_BC; "// &
                  "super_eddington_wind_max_boost", "each control of the surface to be named")
      call expect(begin(id, .false.) /= 0, "them to be refused")
    end associate
  end subroutine check_refused

  !> Below the window, halfway up its edge, and inside it.
  subroutine check_opacity(source)
    type(twocol_envelope), intent(inout) :: source
    type(mesa_gas), target :: gas
    type(twocol_matter) :: cells
    real(dp) :: plain(3)
    integer :: id

    id = new_star("off", source)
    gas%star => stars(id)
    cells = twocol_matter(density=spread(1e-6_dp, 1, 3), temperature=10**[4.3_dp, 4.6_dp, 5.0_dp], &
                          x=spread(0.7_dp, 1, 3), z=spread(0.02_dp, 1, 3))
    allocate (cells%opacity, cells%dlnkappa_dlnrho, cells%dlnkappa_dlnt, mold=plain)
    plain = opacities()
    associate (s => stars(id))
      s%opacity_factor = 3
      s%min_logt_for_opacity_factor_off = 4.5_dp
      s%min_logt_for_opacity_factor_on = 4.7_dp
      s%max_logt_for_opacity_factor_on = 5.5_dp
      s%max_logt_for_opacity_factor_off = 5.7_dp
      call expect(all(abs(opacities()/plain - [1, 2, 3]) < 1e-9_dp), "opacity_factor's window")
      s%opacity_min = 4*maxval(plain)
      call expect(all(abs(opacities()/s%opacity_min - 1) < 1e-12_dp), "opacity_min")
      s%opacity_max = minval(plain)/2
      call expect(all(abs(opacities() - s%opacity_max) <= 0), "opacity_max")
    end associate
  contains
    function opacities()
      real(dp) :: opacities(3)
      type(mesa_opacity) :: opacity
      integer :: stat

      opacity%gas => gas
      call gas%take_controls()
      call gas%take_mixture()
      call opacity%evaluate(cells, stat)
      call expect(stat == 0, "an opacity")
      opacities = cells%opacity
    end function opacities
  end subroutine check_opacity

  !> From an adiabatic envelope the flow grows as the cube of the overfill (Paczynski & Sienkiewicz
  !> 1972). With P and c_s at the lobe, it is (5/6) (3/4)^2 P c_s per nozzle.
  subroutine check_thick_overflow()
    real(dp), parameter :: radius = rsun, gravity = standard_cgrav*msun/rsun**2
    type(layer) :: layers(400)
    real(dp) :: depths(400), nozzle
    integer :: k

    depths = [(radius*1e-2_dp*(k/400.0_dp)**2, k=1, 400)]
    layers%radius = radius - depths
    layers%density = 1e-3_dp*(depths/depths(400))**1.5_dp
    layers%pressure = 0.4_dp*layers%density*gravity*depths
    layers%gas_pressure = layers%pressure
    layers%gamma1 = 5.0_dp/3
    associate (at => layers(300))
      nozzle = 2*pi*1.23_dp*at%radius**3/(standard_cgrav*msun)
      call expect(near(overflow_rate(layers, radius, at%radius, msun, msun, .true.), nozzle* &
                       0.5625_dp*sqrt(5*at%pressure/(3*at%density))*at%pressure*5/6, 1e-3_dp), &
                  "Kolb's flow from a polytrope")
    end associate
  end subroutine check_thick_overflow

  subroutine check_binary(source)
    type(twocol_envelope), intent(inout) :: source
    real(dp) :: whole, cut
    integer :: id, ierr

    id = new_star("off", source)
    call attach_twocol_binary(1, ierr)
    whole = rate_at_filling(id)

    id = new_star("envelope", source)
    stars(id)%binary_id = 1
    call expect(begin(id, .false.) == 0, "a donor to start")
    step = take_step(id, long, still)
    cut = rate_at_filling(id)
    print "(a, 2es10.2)", "Ritter's rate of the whole star, and of the cut one:", whole, cut
    call expect(near(cut, whole, 0.25_dp), "the photosphere's rate of overflow")
    call expect(near(stars(id)%mstar, 5*msun, 1e-12_dp), "the whole mass for the orbit")

    binary%do_tidal_sync = .true.
    call attach_twocol_binary(1, ierr)
    call expect(ierr /= 0, "tides on a convective envelope to be refused")
  end subroutine check_binary

  real(dp) function rate_at_filling(id) result(rate)
    integer, intent(in) :: id
    integer :: ierr

    binary%s_donor => stars(id)
    binary%m = stars(id)%mstar
    binary%r = stars(id)%photosphere_r*rsun
    binary%rl = binary%r
    call binary%other_rlo_mdot(1, rate, ierr)
  end function rate_at_filling

end module mock_surface
