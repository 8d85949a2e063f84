!> Two-column convection in MESA's envelope. It has not been run inside MESA: see docs/mesa.md.
module run_star_extras
  use auto_diff, only: auto_diff_real_star_order1, assignment(=), operator(-), operator(*), &
                       operator(/)
  use const_def, only: convective_mixing, dp, no_mixing, rsun
  use star_def, only: keep_going, max_star_handles, star_info
  use star_lib, only: star_mlt_results, star_ptr
  use twocol_mesa, only: mesa_adapter, mesa_face, mesa_model
  implicit none
  private

  public :: adapters, extras_controls

  type(mesa_adapter) :: adapters(max_star_handles)  !< by the star's id

contains

  subroutine extras_controls(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr
    type(star_info), pointer :: s
    type(mesa_adapter) :: fresh
    character(500) :: message

    call star_ptr(id, s, ierr)
    if (ierr /= 0) return
    s%extras_start_step => start_step
    s%extras_finish_step => finish_step
    s%other_gradr_factor => solve_envelope
    s%other_mlt_results => mlt_results
    s%other_photo_write => photo_write
    s%other_photo_read => photo_read

    call adapters(id)%envelope%destroy()
    adapters(id) = fresh
    call adapters(id)%envelope%create()
    ! Set twocol's parameters here, as in: call adapters(id)%envelope%set("cell_size", 10.0_dp)
    if (s%x_character_ctrl(1) /= "") then
      call adapters(id)%envelope%set_opacity_tables(s%x_character_ctrl(1:1), ierr, message)
      if (ierr /= 0) print "(2a)", "twocol: ", trim(message)
    end if
  end subroutine extras_controls

  integer function start_step(id)
    integer, intent(in) :: id
    type(star_info), pointer :: s
    integer :: ierr

    start_step = keep_going
    call star_ptr(id, s, ierr)
    if (ierr == 0) call adapters(id)%start_step(s%model_number)
  end function start_step

  integer function finish_step(id)
    integer, intent(in) :: id

    finish_step = keep_going
    call adapters(id)%finish_step()
  end function finish_step

  !> Takes the place of other_gradr_factor, which MESA calls serially before its loop over faces.
  subroutine solve_envelope(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr
    type(star_info), pointer :: s
    type(mesa_model) :: model

    call star_ptr(id, s, ierr)
    if (ierr /= 0) return
    s%gradr_factor(:s%nz) = 1
    if (s%doing_relax .or. .not. adapters(id)%needs_trial(s%model_number, s%dt)) return

    model%photosphere_radius = s%photosphere_r*rsun
    model%r = s%r(:s%nz)
    model%m = s%m(:s%nz)
    model%l = s%l(:s%nz)
    model%rho = s%rho(:s%nz)
    model%t = s%t(:s%nz)
    model%x = s%x(:s%nz)
    model%z = s%z(:s%nz)
    if (s%v_flag) model%v = s%v(:s%nz)
    call adapters(id)%try_step(model, s%dt)
    if (adapters(id)%failure /= "") then
      print "(a, i0, 2a)", "twocol: model ", s%model_number, " falls back on MLT: ", &
        trim(adapters(id)%failure)
    end if
  end subroutine solve_envelope

  subroutine mlt_results(id, k, option, r, l, t, p, opacity, rho, dv, chi_rho, chi_t, cp, gradr, &
                         grada, scale_height, iso, xh1, cgrav, m, composition_term, alpha, &
                         alpha_semiconvection, thermohaline_coeff, mixing_type, gradt, y_face, &
                         conv_vel, d, gamma, energy, ierr)
    integer, intent(in) :: id, k, iso
    character(*), intent(in) :: option
    type(auto_diff_real_star_order1), intent(in) :: r, l, t, p, opacity, rho, dv, chi_rho, chi_t, &
                                                    cp, gradr, grada, scale_height, energy
    real(dp), intent(in) :: xh1, cgrav, m, composition_term, alpha, alpha_semiconvection, &
                            thermohaline_coeff
    integer, intent(out) :: mixing_type, ierr
    type(auto_diff_real_star_order1), intent(out) :: gradt, y_face, conv_vel, d, gamma
    type(star_info), pointer :: s
    type(mesa_face) :: face

    call star_ptr(id, s, ierr)
    if (ierr /= 0) return
    ! At k = 0 the star may have no arrays yet, and MESA's relaxations bypass the step hooks.
    if (k > 0 .and. .not. s%doing_relax) face = adapters(id)%at_face(k, s%m)
    if (face%use_mlt .or. abs(l%val) <= 0) then
      call star_mlt_results(id, k, option, r, l, t, p, opacity, rho, chi_rho, chi_t, cp, gradr, &
                            grada, scale_height, iso, xh1, cgrav, m, composition_term, alpha, &
                            alpha_semiconvection, thermohaline_coeff, mixing_type, gradt, y_face, &
                            conv_vel, d, gamma, ierr)
      return
    end if

    ! Radiation carries the rest, by MESA's own opacity.
    gradt = gradr*(1.0_dp - face%convective_luminosity/l)
    y_face = gradt - grada
    if (s%use_ledoux_criterion) y_face = y_face - composition_term
    mixing_type = merge(convective_mixing, no_mixing, face%mixes)
    conv_vel = face%velocity
    d = face%mixing_coefficient
    gamma = 0.0_dp  ! MLT's efficiency has no counterpart
  end subroutine mlt_results

  subroutine photo_write(id, iounit)
    integer, intent(in) :: id, iounit
    character(500) :: message
    integer :: ierr

    call adapters(id)%write_photo(iounit, ierr, message)
    if (ierr /= 0) print "(2a)", "twocol: this photo is unusable: ", trim(message)
  end subroutine photo_write

  subroutine photo_read(id, iounit, ierr)
    integer, intent(in) :: id, iounit
    integer, intent(out) :: ierr
    character(500) :: message

    call adapters(id)%read_photo(iounit, ierr, message)
    if (ierr /= 0) print "(2a)", "twocol: ", trim(message)
  end subroutine photo_read

end module run_star_extras
