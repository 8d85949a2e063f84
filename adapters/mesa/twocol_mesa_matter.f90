!> MESA's equation of state and opacity as twocol's callbacks.
module twocol_mesa_matter
  use chem_def, only: chem_isos
  use const_def, only: crad, dp
  use eos_def, only: i_chirho, i_chit, i_cv, i_eta, i_lne, i_lnfree_e, i_lnpgas, i_lns, &
                     num_eos_basic_results, num_eos_d_dxa_results
  use kap_def, only: num_kap_fracs
  use star_def, only: star_info
  use star_lib, only: star_get_control_namelist, star_get_eos, star_get_kap
  use twocol, only: twocol_matter, twocol_matter_callback
  implicit none
  private

  public :: mesa_gas, mesa_opacity

  ! MESA's matter is dear. This near to its last answer, in ln rho and ln T, its derivatives serve.
  ! So twocol's differences for second derivatives, and its last iterations, cost nothing.
  real(dp), parameter :: reach = 2e-5_dp

  type :: eos_answer
    real(dp) :: given(4) = 0  ! density, temperature, x and z
    real(dp), dimension(num_eos_basic_results) :: at = 0, by_lnrho = 0, by_lnt = 0
    real(dp) :: opacity(3) = 0  ! with its two logarithmic derivatives; 0 until it is asked for
  end type eos_answer

  type, extends(twocol_matter_callback) :: mesa_gas
    type(star_info), pointer :: star => null()
    real(dp), private :: least_opacity = 0
    real(dp), allocatable, private :: mixture(:)          ! mass fractions of the net's species
    type(eos_answer), allocatable, private :: answers(:)  ! the opacity needs their electrons
  contains
    procedure :: take_controls, take_mixture, evaluate => evaluate_gas
  end type mesa_gas

  type, extends(twocol_matter_callback) :: mesa_opacity
    type(mesa_gas), pointer :: gas => null()
  contains
    procedure :: evaluate => evaluate_opacity
  end type mesa_opacity

contains

  !> MESA 24.08.1 has no opacity_min, so that is asked for by name.
  subroutine take_controls(self)
    class(mesa_gas), intent(inout) :: self
    character(256) :: text
    integer :: stat

    call star_get_control_namelist(self%star%id, "opacity_min", text, stat)
    if (stat == 0) read (text, *, iostat=stat) self%least_opacity
    if (stat /= 0) self%least_opacity = 0
  end subroutine take_controls

  !> twocol knows only X and Z. The proportions within them are those of MESA's outermost zone.
  subroutine take_mixture(self)
    class(mesa_gas), intent(inout) :: self

    self%mixture = max(self%star%xa(:, 1), 1e-30_dp)
    if (allocated(self%answers)) deallocate (self%answers)
  end subroutine take_mixture

  subroutine evaluate_gas(self, cells, stat)
    class(mesa_gas), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat
    real(dp) :: gas, radiation, move(2), change(num_eos_basic_results)
    integer :: i

    call call_eos(self, cells, stat)
    if (stat /= 0) return
    do i = 1, size(cells%density)
      associate (eos => self%answers(i))
        move = move_from(eos, cells, i)
        change = eos%by_lnrho*move(1) + eos%by_lnt*move(2)
        gas = exp(eos%at(i_lnpgas))
        radiation = crad*eos%given(2)**4/3
        cells%pressure(i) = gas*exp(change(i_lnpgas)) + crad*cells%temperature(i)**4/3
        cells%dlnp_dlnrho(i) = gas*eos%by_lnrho(i_lnpgas)/(gas + radiation) + change(i_chirho)
        cells%dlnp_dlnt(i) = (gas*eos%by_lnt(i_lnpgas) + 4*radiation)/(gas + radiation) + &
                             change(i_chit)
        cells%energy(i) = exp(eos%at(i_lne) + change(i_lne))
        cells%dlne_dlnrho(i) = eos%by_lnrho(i_lne)
        cells%dlne_dlnt(i) = eos%by_lnt(i_lne)* &
                             (1 + move(2) + change(i_cv)/eos%at(i_cv) - change(i_lne))
        cells%entropy(i) = exp(eos%at(i_lns) + change(i_lns))
      end associate
    end do
  end subroutine evaluate_gas

  !> In ln rho and ln T.
  pure function move_from(eos, cells, i) result(move)
    type(eos_answer), intent(in) :: eos
    type(twocol_matter), intent(in) :: cells
    integer, intent(in) :: i
    real(dp) :: move(2)

    move = log([cells%density(i), cells%temperature(i)]/eos%given(:2))
  end function move_from

  subroutine evaluate_opacity(self, cells, stat)
    class(mesa_opacity), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat
    integer :: i

    call call_eos(self%gas, cells, stat)
    if (stat /= 0) return
    do i = 1, size(cells%density)
      associate (eos => self%gas%answers(i))
        if (eos%opacity(1) <= 0) call call_kap(self%gas, eos, stat)
        if (stat /= 0) return
        cells%opacity(i) = eos%opacity(1)*exp(sum(eos%opacity(2:)*move_from(eos, cells, i)))
        cells%dlnkappa_dlnrho(i) = eos%opacity(2)
        cells%dlnkappa_dlnt(i) = eos%opacity(3)
      end associate
    end do
  end subroutine evaluate_opacity

  subroutine call_kap(gas, eos, stat)
    type(mesa_gas), intent(in) :: gas
    type(eos_answer), intent(inout) :: eos
    integer, intent(out) :: stat
    real(dp), target :: xa(size(gas%mixture))
    real(dp) :: shares(num_kap_fracs), opacity, by_lnrho, by_lnt

    xa = abundances(gas, eos%given(3), eos%given(4))
    call star_get_kap(gas%star%id, 0, mean_charge(gas%star, xa), xa, log10(eos%given(1)), &
                      log10(eos%given(2)), eos%at(i_lnfree_e), eos%by_lnrho(i_lnfree_e), &
                      eos%by_lnt(i_lnfree_e), eos%at(i_eta), eos%by_lnrho(i_eta), &
                      eos%by_lnt(i_eta), shares, opacity, by_lnrho, by_lnt, stat)
    stat = merge(1, 0, stat /= 0)
    if (stat /= 0) return
    call apply_controls(gas%star, gas%least_opacity, log10(eos%given(2)), opacity, by_lnrho, by_lnt)
    eos%opacity = [opacity, by_lnrho, by_lnt]
  end subroutine call_kap

  !> opacity_factor within its window of log T, and then opacity_min and opacity_max.
  subroutine apply_controls(s, least, log_t, opacity, by_lnrho, by_lnt)
    type(star_info), intent(in) :: s
    real(dp), intent(in) :: least, log_t
    real(dp), intent(inout) :: opacity, by_lnrho, by_lnt
    real(dp) :: share, slope, factor, bounded  ! the slope is the share's, by log T

    share = 1
    slope = 0
    if (s%min_logt_for_opacity_factor_off > 0) then
      call fade(s%min_logt_for_opacity_factor_off, s%min_logt_for_opacity_factor_on, 1)
      call fade(s%max_logt_for_opacity_factor_off, s%max_logt_for_opacity_factor_on, -1)
    end if
    factor = 1 + (s%opacity_factor - 1)*share
    opacity = factor*opacity
    by_lnt = by_lnt + (s%opacity_factor - 1)*slope/(factor*log(10.0_dp))

    bounded = max(opacity, least)
    if (s%opacity_max > 0) bounded = min(bounded, s%opacity_max)
    if (abs(bounded - opacity) <= 0) return
    opacity = bounded
    by_lnrho = 0
    by_lnt = 0
  contains
    subroutine fade(off, on, inward)
      real(dp), intent(in) :: off, on
      integer, intent(in) :: inward  !< the direction of the window from this edge

      if (inward*(log_t - off) <= 0) then
        share = 0
        slope = 0
      else if (inward*(log_t - on) < 0 .and. share > 0) then
        slope = 1/(on - off)
        share = (log_t - off)*slope
      end if
    end subroutine fade
  end subroutine apply_controls

  !> Fills `answers`, skipping the cells that are within reach. `stat` is 1 for one out of range.
  subroutine call_eos(self, cells, stat)
    type(mesa_gas), intent(inout) :: self
    type(twocol_matter), intent(in) :: cells
    integer, intent(out) :: stat
    real(dp) :: by_xa(num_eos_d_dxa_results, size(self%mixture)), given(4)
    integer :: i

    if (allocated(self%answers)) then
      if (size(self%answers) < size(cells%density)) deallocate (self%answers)
    end if
    if (.not. allocated(self%answers)) allocate (self%answers(size(cells%density)))
    stat = 0
    do i = 1, size(cells%density)
      associate (eos => self%answers(i), rho => cells%density(i), t => cells%temperature(i))
        given = [rho, t, cells%x(i), cells%z(i)]
        if (all(abs(given - eos%given) <= [reach*given(:2), 0.0_dp, 0.0_dp])) cycle
        eos%given = 0
        eos%opacity = 0
        ! A wild iterate is kept from MESA, which may stop on it.
        stat = 1
        if (.not. (rho > 1e-20_dp .and. rho < 1e8_dp .and. t > 500 .and. t < 1e9_dp)) return
        call star_get_eos(self%star%id, 0, abundances(self, cells%x(i), cells%z(i)), rho, &
                          log10(rho), t, log10(t), eos%at, eos%by_lnrho, eos%by_lnt, by_xa, stat)
        stat = merge(1, 0, stat /= 0)
        if (stat /= 0) return
        eos%given = given
      end associate
    end do
  end subroutine call_eos

  function abundances(self, x, z) result(xa)
    type(mesa_gas), intent(in) :: self
    real(dp), intent(in) :: x, z
    real(dp) :: xa(size(self%mixture)), wanted(0:3), held(0:3)
    integer :: j, group(size(self%mixture))  ! neutrons, hydrogen, helium or metals

    wanted = [0.0_dp, x, max(0.0_dp, 1 - x - z), z]
    held = 0
    do j = 1, size(xa)
      group(j) = min(chem_isos%z(self%star%chem_id(j)), 3)
      held(group(j)) = held(group(j)) + self%mixture(j)
    end do
    xa = wanted(group)*(self%mixture/held(group))
  end function abundances

  real(dp) function mean_charge(s, xa)
    type(star_info), intent(in) :: s
    real(dp), intent(in) :: xa(:)
    real(dp) :: nuclei(size(xa))

    nuclei = xa/chem_isos%z_plus_n(s%chem_id(:size(xa)))
    mean_charge = sum(nuclei*chem_isos%z(s%chem_id(:size(xa))))/sum(nuclei)
  end function mean_charge

end module twocol_mesa_matter
