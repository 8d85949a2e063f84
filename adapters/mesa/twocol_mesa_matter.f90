!> MESA's equation of state and opacity as twocol's callbacks.
module twocol_mesa_matter
  use chem_def, only: chem_isos
  use const_def, only: crad, dp
  use eos_def, only: i_eta, i_lne, i_lnfree_e, i_lnpgas, i_lns, num_eos_basic_results, &
                     num_eos_d_dxa_results
  use kap_def, only: num_kap_fracs
  use star_def, only: star_info
  use star_lib, only: star_get_eos, star_get_kap
  use twocol, only: twocol_matter, twocol_matter_callback
  implicit none
  private

  public :: mesa_gas, mesa_opacity

  type :: eos_answer
    real(dp) :: given(4) = 0  ! density, temperature, x and z
    real(dp), dimension(num_eos_basic_results) :: at = 0, by_lnrho = 0, by_lnt = 0
  end type eos_answer

  type, extends(twocol_matter_callback) :: mesa_gas
    type(star_info), pointer :: star => null()
    real(dp), allocatable, private :: mixture(:)          ! mass fractions of the net's species
    type(eos_answer), allocatable, private :: answers(:)  ! the opacity needs their electrons
  contains
    procedure :: take_mixture, evaluate => evaluate_gas
  end type mesa_gas

  type, extends(twocol_matter_callback) :: mesa_opacity
    type(mesa_gas), pointer :: gas => null()
  contains
    procedure :: evaluate => evaluate_opacity
  end type mesa_opacity

contains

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
    real(dp) :: gas, radiation
    integer :: i

    call call_eos(self, cells, stat)
    if (stat /= 0) return
    do i = 1, size(cells%density)
      associate (eos => self%answers(i))
        gas = exp(eos%at(i_lnpgas))
        radiation = crad*cells%temperature(i)**4/3
        cells%pressure(i) = gas + radiation
        cells%dlnp_dlnrho(i) = gas*eos%by_lnrho(i_lnpgas)/cells%pressure(i)
        cells%dlnp_dlnt(i) = (gas*eos%by_lnt(i_lnpgas) + 4*radiation)/cells%pressure(i)
        cells%energy(i) = exp(eos%at(i_lne))
        cells%dlne_dlnrho(i) = eos%by_lnrho(i_lne)
        cells%dlne_dlnt(i) = eos%by_lnt(i_lne)
        cells%entropy(i) = exp(eos%at(i_lns))
      end associate
    end do
  end subroutine evaluate_gas

  subroutine evaluate_opacity(self, cells, stat)
    class(mesa_opacity), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat
    real(dp), target :: xa(size(self%gas%mixture))
    real(dp) :: shares(num_kap_fracs)
    integer :: i

    call call_eos(self%gas, cells, stat)
    if (stat /= 0) return
    do i = 1, size(cells%density)
      xa = abundances(self%gas, cells%x(i), cells%z(i))
      associate (s => self%gas%star, eos => self%gas%answers(i))
        call star_get_kap(s%id, 0, mean_charge(s, xa), xa, log10(cells%density(i)), &
                          log10(cells%temperature(i)), eos%at(i_lnfree_e), &
                          eos%by_lnrho(i_lnfree_e), eos%by_lnt(i_lnfree_e), eos%at(i_eta), &
                          eos%by_lnrho(i_eta), eos%by_lnt(i_eta), shares, cells%opacity(i), &
                          cells%dlnkappa_dlnrho(i), cells%dlnkappa_dlnt(i), stat)
        stat = merge(1, 0, stat /= 0)
        if (stat /= 0) return
        cells%opacity(i) = s%opacity_factor*cells%opacity(i)
      end associate
    end do
  end subroutine evaluate_opacity

  !> Fills `answers`, skipping the cells that it already holds. `stat` is 1 for one out of range.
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
        if (all(abs(given - eos%given) <= 0)) cycle
        eos%given = 0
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
