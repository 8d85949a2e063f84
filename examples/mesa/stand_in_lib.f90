!> Stands in for the routines of MESA that act on a star.
module star_lib
  use auto_diff, only: dual => auto_diff_real_star_order1, operator(-)
  use const_def, only: convective_mixing, crad, dp, no_mixing, standard_cgrav
  use eos_def, only: i_cv, i_lne, i_lnfree_e, i_lnpgas, i_lns
  use star_def, only: keep_going, max_star_handles, star_info
  use twocol, only: twocol_envelope, twocol_matter
  implicit none
  private
  public :: star_get_eos, star_get_kap, star_mlt_results, star_ptr, star_remove_surface_at_cell_k, &
            star_do1_rsp_build, star_finish_step, star_get_control_namelist, star_set_vars

  type(star_info), target, public :: stars(max_star_handles)
  type(twocol_envelope), public :: physics  !< lends its gas and opacity
  integer, public :: eos_calls = 0, kap_calls = 0

contains

  subroutine star_ptr(id, s, ierr)
    integer, intent(in) :: id
    type(star_info), pointer, intent(out) :: s
    integer, intent(out) :: ierr

    s => stars(id)
    ierr = 0
  end subroutine star_ptr

  !> Masses and radii follow from dq and xh alone.
  subroutine star_set_vars(id, dt, ierr)
    integer, intent(in) :: id
    real(dp), intent(in) :: dt
    integer, intent(out) :: ierr
    integer :: k

    associate (s => stars(id), n => stars(id)%nz)
      s%dm = s%dq(:n)*s%xmstar
      s%m = [(s%mstar - sum(s%dm(:k - 1)), k=1, n)]
      s%r = exp(s%xh(s%i_lnr, :n))
      s%rmid = (s%r + [s%r(2:), s%r(n)])/2
      s%cgrav = spread(standard_cgrav, 1, n)
      s%grav = s%cgrav*s%m/s%r**2
      s%r_equatorial = s%r
      s%pgas = s%peos - crad*s%t**4/3
      s%lnt = log(s%t)
      s%lnd = log(abs(s%rho))
      s%lnpeos = log(s%peos)
      s%csound = sqrt(s%gamma1*s%peos/abs(s%rho))
      s%dr_div_csound = (s%r - [s%r(2:), s%r_center])/s%csound
    end associate
    ierr = 0
  end subroutine star_set_vars

  subroutine star_get_control_namelist(id, name, text, ierr)
    integer, intent(in) :: id
    character(*), intent(in) :: name
    character(*), intent(out) :: text
    integer, intent(out) :: ierr

    write (text, *) stars(id)%opacity_min
    ierr = merge(0, -1, name == "opacity_min")
  end subroutine star_get_control_namelist

  !> Only the arrays and the gas of RSP's model.
  subroutine star_do1_rsp_build(s, ierr)
    type(star_info), pointer, intent(in) :: s
    integer, intent(out) :: ierr

    s%chem_id = [1, 2, 3]
    s%xa = spread([s%rsp_x, 1 - s%rsp_x - s%rsp_z, s%rsp_z], 2, s%nz)
    s%m = spread(1.0_dp, 1, s%nz)
    s%xh = spread(s%m, 1, 4)
    allocate (s%dm, s%dm_bar, s%r, s%vol, s%t, s%v, s%rsp_w, s%rsp_et, s%lc, s%l, s%fr, s%erad, &
              s%opacity, s%grav, source=s%m)
    ierr = 0
  end subroutine star_do1_rsp_build

  !> Writes the row of the history that is due: the extra columns first, and then its own.
  integer function star_finish_step(id, ierr) result(outcome)
    integer, intent(in) :: id
    integer, intent(out) :: ierr
    character(80) :: names(size(stars(id)%row%columns))
    integer :: n

    ierr = 0
    outcome = keep_going
    associate (s => stars(id), row => stars(id)%row)
      if (.not. (s%do_history_file .and. s%need_to_update_history_now)) return
      s%need_to_update_history_now = .false.
      n = s%how_many_extra_history_columns(id)
      if (n > 0) call s%data_for_extra_history_columns(id, n, names, row%columns, ierr)
      row%number = row%number + 1
      row%radius = s%r(1)
      row%gravity = s%grav(1)
      row%temperature = s%t(1)
    end associate
  end function star_finish_step

  subroutine star_remove_surface_at_cell_k(id, k, ierr)
    integer, intent(in) :: id, k
    integer, intent(out) :: ierr

    associate (s => stars(id))
      s%nz = s%nz - (k - 1)
      s%mstar = s%m(k)
      s%xmstar = s%mstar - s%m_center
      s%dq = s%dm(k:)/s%xmstar
      s%xh = s%xh(:, k:)
      s%rho = s%rho(k:)
      s%t = s%t(k:)
      s%peos = s%peos(k:)
      s%cp = s%cp(k:)
      s%gamma1 = s%gamma1(k:)
      s%opacity = s%opacity(k:)
      s%grada = s%grada(k:)
      s%gradr = s%gradr(k:)
      s%gradt = s%gradt(k:)
    end associate
    call star_set_vars(id, 0.0_dp, ierr)
  end subroutine star_remove_surface_at_cell_k

  !> The opacity travels as the free electrons, so these must reach star_get_kap for the same cell.
  subroutine star_get_eos(id, k, xa, rho, log_rho, t, log_t, at, by_lnrho, by_lnt, by_xa, ierr)
    integer, intent(in) :: id, k
    real(dp), intent(in) :: xa(:), rho, log_rho, t, log_t
    real(dp), intent(out) :: at(:), by_lnrho(:), by_lnt(:), by_xa(:, :)
    integer, intent(out) :: ierr
    type(twocol_matter) :: cell
    real(dp) :: gas

    eos_calls = eos_calls + 1
    if (.not. allocated(stars(id)%chem_id)) error stop "MESA has no net while it reads a photo"
    cell = twocol_matter(density=[rho], temperature=[t], x=xa(1:1), z=xa(3:3))
    call physics%evaluate_matter(cell)
    gas = cell%pressure(1) - crad*t**4/3
    ierr = merge(0, -1, gas > 0 .and. cell%entropy(1) > 0)
    at = 0
    by_lnrho = 0
    by_lnt = 0
    by_xa = 0
    if (ierr /= 0) return
    at([i_lnpgas, i_lne, i_lns]) = log([gas, cell%energy, cell%entropy])
    by_lnrho([i_lnpgas, i_lne]) = [cell%pressure*cell%dlnp_dlnrho/gas, cell%dlne_dlnrho]
    by_lnt([i_lnpgas, i_lne]) = [(cell%pressure*cell%dlnp_dlnt - 4*crad*t**4/3)/gas, cell%dlne_dlnt]
    at(i_cv) = cell%energy(1)*cell%dlne_dlnt(1)/t
    at(i_lnfree_e) = cell%opacity(1)
    by_lnrho(i_lnfree_e) = cell%dlnkappa_dlnrho(1)
    by_lnt(i_lnfree_e) = cell%dlnkappa_dlnt(1)
  end subroutine star_get_eos

  subroutine star_get_kap(id, k, zbar, xa, log_rho, log_t, e1, e2, e3, e4, e5, e6, shares, kap, &
                          by_lnrho, by_lnt, ierr)
    integer, intent(in) :: id, k
    real(dp), intent(in) :: zbar, log_rho, log_t, e1, e2, e3, e4, e5, e6
    real(dp), intent(in), pointer :: xa(:)
    real(dp), intent(out) :: shares(:), kap, by_lnrho, by_lnt
    integer, intent(out) :: ierr

    kap_calls = kap_calls + 1
    shares = 1
    kap = e1
    by_lnrho = e2
    by_lnt = e3
    ierr = 0
  end subroutine star_get_kap

  !> Convection is adiabatic wherever the gas is unstable.
  subroutine star_mlt_results(id, k, option, a1, a2, a3, a4, a5, a6, a7, a8, a9, gradr, grada, &
                              a12, iso, c1, c2, c3, c4, c5, c6, c7, mixing, gradt, y_face, &
                              conv_vel, d, gamma, ierr)
    integer, intent(in) :: id, k, iso
    character(*), intent(in) :: option
    type(dual), intent(in) :: a1, a2, a3, a4, a5, a6, a7, a8, a9, gradr, grada, a12
    real(dp), intent(in) :: c1, c2, c3, c4, c5, c6, c7
    integer, intent(out) :: mixing, ierr
    type(dual), intent(out) :: gradt, y_face, conv_vel, d, gamma

    mixing = merge(convective_mixing, no_mixing, gradr%val > grada%val)
    gradt = merge(grada, gradr, mixing == convective_mixing)
    y_face = gradt - grada
    if (mixing == convective_mixing) d%val = 1
    ierr = 0
  end subroutine star_mlt_results

end module star_lib
