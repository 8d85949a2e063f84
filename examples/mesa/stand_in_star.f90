! Stands in for MESA's record of a star, with its hooks, and for the routines that act on it.

module star_def
  use auto_diff, only: dual => auto_diff_real_star_order1
  use const_def, only: dp
  implicit none
  private
  public :: data_for_extra_history_columns_interface, extras_check_model_interface, &
            extras_startup_interface, other_photo_read_interface, other_photo_write_interface

  integer, parameter, public :: keep_going = 0, redo = 1, retry = 2, terminate = 3
  integer, parameter, public :: max_star_handles = 12
  integer, parameter, public :: t_log_g_lower_limit = 1, t_log_g_upper_limit = 2

  abstract interface
    subroutine extras_startup_interface(id, restart, ierr)
      implicit none
      integer, intent(in) :: id
      logical, intent(in) :: restart
      integer, intent(out) :: ierr
    end subroutine extras_startup_interface

    integer function extras_check_model_interface(id)
      implicit none
      integer, intent(in) :: id
    end function extras_check_model_interface

    subroutine data_for_extra_history_columns_interface(id, n, names, vals, ierr)
      import :: dp
      implicit none
      integer, intent(in) :: id, n
      ! allow(missing-intent)
      character(80) :: names(n)
      ! allow(missing-intent)
      real(dp) :: vals(n)
      integer, intent(out) :: ierr
    end subroutine data_for_extra_history_columns_interface

    subroutine other_photo_write_interface(id, unit)
      implicit none
      integer, intent(in) :: id, unit
    end subroutine other_photo_write_interface

    subroutine other_photo_read_interface(id, unit, ierr)
      implicit none
      integer, intent(in) :: id, unit
      integer, intent(out) :: ierr
    end subroutine other_photo_read_interface

    subroutine serial_hook(id, ierr)
      implicit none
      integer, intent(in) :: id
      integer, intent(out) :: ierr
    end subroutine serial_hook

    subroutine solved_hook(id, dt, outcome)
      import :: dp
      implicit none
      integer, intent(in) :: id
      real(dp), intent(in) :: dt
      integer, intent(out) :: outcome
    end subroutine solved_hook

    !> ln T and ln P, each followed by its derivatives by L, ln r, ln m and ln(opacity).
    subroutine surface_hook(id, skip, t, t1, t2, t3, t4, p, p1, p2, p3, p4, ierr)
      import :: dp
      implicit none
      integer, intent(in) :: id
      logical, intent(in) :: skip
      real(dp), intent(out) :: t, t1, t2, t3, t4, p, p1, p2, p3, p4
      integer, intent(out) :: ierr
    end subroutine surface_hook

    !> a: the face's state; c: constants; b: the answers.
    subroutine face_hook(id, k, option, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, &
                         iso, c1, c2, c3, c4, c5, c6, c7, mixing, b1, b2, b3, b4, b5, a14, ierr)
      import :: dp, dual
      implicit none
      integer, intent(in) :: id, k, iso
      character(*), intent(in) :: option
      type(dual), intent(in) :: a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14
      real(dp), intent(in) :: c1, c2, c3, c4, c5, c6, c7
      integer, intent(out) :: mixing, ierr
      type(dual), intent(out) :: b1, b2, b3, b4, b5
    end subroutine face_hook
  end interface

  type, public :: job_controls
    logical :: warn_run_star_extras = .true.
  end type job_controls

  type, public :: star_info
    type(job_controls) :: job
    character(256) :: x_character_ctrl(2) = "", retry_message = "", mlt_option = "Cox", &
                      atm_option = "T_tau", atm_t_tau_relation = "Eddington", &
                      atm_t_tau_opacity = "varying"
    logical :: v_flag = .false., rsp_flag = .false., rsp2_flag = .false., doing_relax = .false., &
      use_ledoux_criterion = .false., use_other_gradr_factor = .false., &
      use_other_mlt_results = .false., use_other_surface_pt = .false., &
      use_other_after_struct_burn_mix = .false.
    real(dp) :: mixing_length_alpha = 2, opacity_factor = 1, mesh_delta_coeff = 1, &
      max_surface_cell_dq = 1e-12_dp, min_dq = 1e-14_dp, tau_factor = 1, tau_base = 2.0_dp/3
    real(dp) :: log_g_lower_limit = -1e99_dp, log_g_upper_limit = 1e99_dp, &
      log_rsurf_lower_limit = -1e99_dp, log_rsurf_upper_limit = 1e99_dp, &
      photosphere_r_lower_limit = -1e99_dp, photosphere_r_upper_limit = 1e99_dp

    integer :: id = 0, nz = 0, model_number = 0, termination_code = 0, i_lnr = 1
    real(dp) :: dt = 0, dt_start = 0, mstar = 0, xmstar = 0, m_center = 0, teff = 0
    real(dp) :: star_mass = 0, l_phot = 0, photosphere_r = 0, photosphere_m = 0  !< solar units
    real(dp) :: photosphere_t = 0, photosphere_logg = 0, log_surface_radius = 0
    integer, allocatable :: chem_id(:), mixing_type(:)
    real(dp), allocatable :: xh(:, :), xa(:, :)
    real(dp), allocatable, dimension(:) :: dq, dm, m, r, rmid, l, v, rho, t, peos, x, z, cp, &
      opacity, cgrav, grav, grada, gradr, gradt, gradr_factor

    procedure(extras_startup_interface), pointer, nopass :: extras_startup => null()
    procedure(extras_check_model_interface), pointer, nopass :: extras_start_step => null(), &
      extras_check_model => null(), extras_finish_step => null(), &
      how_many_extra_history_columns => null(), how_many_extra_profile_columns => null()
    procedure(data_for_extra_history_columns_interface), pointer, nopass :: &
      data_for_extra_history_columns => null()
    procedure(other_photo_write_interface), pointer, nopass :: other_photo_write => null()
    procedure(other_photo_read_interface), pointer, nopass :: other_photo_read => null()
    procedure(serial_hook), pointer, nopass :: other_gradr_factor => null()
    procedure(solved_hook), pointer, nopass :: other_after_struct_burn_mix => null()
    procedure(surface_hook), pointer, nopass :: other_surface_pt => null()
    procedure(face_hook), pointer, nopass :: other_mlt_results => null()
  end type star_info
end module star_def

module star_lib
  use auto_diff, only: dual => auto_diff_real_star_order1, operator(-)
  use const_def, only: convective_mixing, crad, dp, no_mixing, standard_cgrav
  use eos_def, only: i_lne, i_lnfree_e, i_lnpgas, i_lns
  use star_def, only: max_star_handles, star_info
  use twocol, only: twocol_envelope, twocol_matter
  implicit none
  private
  public :: star_get_eos, star_get_kap, star_mlt_results, star_ptr, star_remove_surface_at_cell_k, &
            star_set_vars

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
    end associate
    ierr = 0
  end subroutine star_set_vars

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
