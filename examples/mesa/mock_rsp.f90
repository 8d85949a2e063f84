!> Checks the way 'rsp'. In place of RSP's equations, its outer face is a mass on a spring.
module mock_rsp
  use const_def, only: dp, lsun, msun, pi
  use mock_stars, only: new_star
  use stand_in_steps, only: begin, expect
  use star_def, only: keep_going, star_info, terminate
  use star_lib, only: physics, star_finish_step, stars
  use twocol, only: twocol_envelope, twocol_matter
  use twocol_mesa_layers, only: values_of
  implicit none
  private

  public :: check_rsp

contains

  subroutine check_rsp(source)
    type(twocol_envelope), intent(inout) :: source
    real(dp) :: rest(3), fastest, luminosity_error
    integer :: id, i, ierr

    id = new_star("rsp")
    associate (s => stars(id))
      s%rsp_flag = .true.
      call expect(begin(id, .false.) /= 0, "a model that twocol has not built to be refused")
      call build(s)
      call expect(abs(s%r(50)/radius_at(source, s%m(50)) - 1) < 0.01_dp, &
                  "the zones to lie where the whole star has them")
      call expect(begin(id, .false.) == 0, "a start")

      rest = [s%r(1), s%t(1), 0.0_dp]
      fastest = 0
      luminosity_error = 0
      do i = 0, 150
        call expect(s%extras_start_step(id) == keep_going, "a step to start")
        if (i == 0) rest(3) = s%xtra(28)
        call move_face(s, rest)
        call expect(s%extras_check_model(id) == keep_going, "the envelope to follow")
        call expect(s%extras_finish_step(id) == keep_going, "the step to finish")
        s%need_to_update_history_now = .true.
        call expect(star_finish_step(id, ierr) == keep_going, "a row")
        fastest = max(fastest, abs(s%row%columns(4)))
        if (i < 5) luminosity_error = max(luminosity_error, abs(s%xtra(30)/(1200*lsun) - 1))
        if (i == 1) call expect(abs(s%row%columns(1)/5900 - 1) < 1e-3_dp, "the star's Teff")
      end do
      print "(a, f7.3)", "the photosphere's greatest speed:", fastest
      call expect(luminosity_error < 1e-3_dp, "the star's luminosity to diffuse across the face")
      call expect(fastest > 1e-3_dp .and. fastest < s%rsp_kick_vsurf_km_per_sec, &
                  "the shaking to reach the photosphere")

      call expect(s%extras_start_step(id) == keep_going, "a step to start")
      s%fr(1) = 2*s%fr(1)
      call expect(s%extras_check_model(id) == terminate, "an RSP without the edits to be stopped")
    end associate
  end subroutine check_rsp

  real(dp) function radius_at(source, mass)
    type(twocol_envelope), intent(inout) :: source
    real(dp), intent(in) :: mass
    integer :: k

    associate (m => values_of(source, "enclosed_mass"), r => values_of(source, "radius"))
      k = count(m < mass)
      radius_at = r(k) + (r(k + 1) - r(k))*(mass - m(k))/(m(k + 1) - m(k))
    end associate
  end function radius_at

  subroutine build(s)
    type(star_info), intent(inout) :: s
    type(twocol_matter) :: cell
    integer :: ierr

    s%nz = 100
    s%rsp_mass = 5
    s%rsp_l = 1200
    s%rsp_teff = 5900
    call physics%get("x", s%rsp_x)
    call physics%get("z", s%rsp_z)
    s%rsp_target_steps_per_cycle = 50
    s%rsp_kick_vsurf_km_per_sec = 1
    call s%other_rsp_build_model(s%id, ierr)
    call expect(ierr == 0 .and. s%mstar < 5*msun .and. s%t(1) > 1.9e5_dp, "an interior")
    cell = twocol_matter(density=1/s%vol, temperature=s%t, x=s%xa(1, :), z=s%xa(3, :))
    call physics%evaluate_matter(cell)
    s%opacity = cell%opacity
  end subroutine build

  !> By the trapezoidal rule. The face carries the mass above it, and swings with the star's period.
  subroutine move_face(s, rest)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: rest(3)  !< radius, temperature and pressure
    real(dp) :: move

    s%dt = s%force_timestep
    associate (spring => (2*pi/s%rsp_period)**2, reach => 4*pi*rest(1)**2/(5*msun - s%mstar))
      move = (2*s%v(1)/s%dt - spring*(s%r(1) - rest(1)) - reach*(s%xtra(28) - rest(3)))/ &
             (2/s%dt**2 + spring/2 + reach*s%xtra(29))
    end associate
    s%r(1) = s%r(1) + move
    s%v(1) = 2*move/s%dt - s%v(1)
    s%t(1) = rest(2)*((s%xtra(28) + s%xtra(29)*move)/rest(3))**0.3_dp
    s%fr(1) = s%xtra(30)/(4*pi*s%r(1)**2)
  end subroutine move_face

end module mock_rsp
