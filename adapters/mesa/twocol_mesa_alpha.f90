!> MESA keeps its mixing-length theory, with the mixing length that gives twocol's adiabat.
module twocol_mesa_alpha
  use const_def, only: dp, lsun
  use twocol, only: twocol_ok
  use twocol_mesa_way, only: mesa_way, name_length
  implicit none
  private

  public :: alpha_way

  real(dp), parameter :: hottest = 8000  ! K; no hotter star has a deep zone

  type, extends(mesa_way) :: alpha_way
    real(dp) :: largest_change = 0.02_dp  !< of the mixing length in one step
    real(dp) :: teff_step = 0.01_dp       !< twocol is asked again after this change of ln Teff,
    real(dp) :: luminosity_step = 0.1_dp  !< or this one of ln L

    real(dp), private :: alpha = 0, wanted = 0  ! MESA's, and twocol's latest; 0 before the first
    real(dp), private :: teff = 1, luminosity = 1  ! of the star when twocol was last asked
  contains
    procedure :: connect, start_up, start_step, finish_step, state, set_state, columns
  end type alpha_way

contains

  subroutine connect(self)
    class(alpha_way), intent(inout), target :: self

    self%name = "alpha"
    ! With MESA's it would cost several times more, and both theories see the same matter anyway.
    self%takes_matter = .false.
    allocate (self%envelope)
  end subroutine connect

  subroutine start_up(self, restart, ierr)
    class(alpha_way), intent(inout) :: self
    logical, intent(in) :: restart
    integer, intent(out) :: ierr

    ierr = 0
    associate (s => self%star)
      if (.not. restart) self%alpha = s%mixing_length_alpha
      s%mixing_length_alpha = self%alpha
      ! TDC becomes Cox's theory at long steps.
      if ((s%mlt_option /= "Cox" .and. s%mlt_option /= "TDC") .or. s%atm_option /= "T_tau" .or. &
          s%atm_t_tau_relation /= "Eddington" .or. s%atm_t_tau_opacity /= "varying") then
        call self%say("equivalent_alpha holds for Cox's theory and an Eddington atmosphere "// &
                      "with atm_T_tau_opacity = 'varying'; these controls give another adiabat")
      end if
    end associate
  end subroutine start_up

  subroutine start_step(self)
    class(alpha_way), intent(inout) :: self

    if (self%wanted <= 0) return
    self%alpha = self%alpha + max(-self%largest_change, &
                                  min(self%largest_change, self%wanted - self%alpha))
    self%star%mixing_length_alpha = self%alpha
  end subroutine start_step

  !> Without a deep zone, and after a failure, the latest mixing length stays.
  subroutine finish_step(self)
    class(alpha_way), intent(inout) :: self
    character(500) :: message
    real(dp) :: equivalent
    integer :: stat

    associate (s => self%star, envelope => self%envelope)
      if (s%teff > hottest .or. s%l_phot <= 0) return
      if (abs(log(s%teff/self%teff)) < self%teff_step .and. &
          abs(log(s%l_phot*lsun/self%luminosity)) < self%luminosity_step) return
      self%teff = s%teff
      self%luminosity = s%l_phot*lsun

      call envelope%set("mass", s%mstar, stat, message)
      if (stat == twocol_ok) call envelope%set("luminosity", self%luminosity, stat, message)
      if (stat == twocol_ok) call envelope%set("teff", self%teff, stat, message)
      if (stat == twocol_ok) call envelope%set("x", s%x(1), stat, message)
      if (stat == twocol_ok) call envelope%set("z", min(s%z(1), 1 - s%x(1)), stat, message)
      if (stat == twocol_ok) call envelope%try_relax(stat, message)
      if (stat == twocol_ok) call envelope%commit()
      if (stat == twocol_ok) call envelope%fetch("equivalent_alpha", equivalent, stat, message)
    end associate
    if (stat /= twocol_ok) then
      call self%say("the mixing length stays as it is: "//message)
      return
    end if
    call self%print_warnings()
    if (equivalent > 0) self%wanted = equivalent
  end subroutine finish_step

  function state(self) result(numbers)
    class(alpha_way), intent(in) :: self
    real(dp), allocatable :: numbers(:)

    numbers = [self%alpha, self%wanted, self%teff, self%luminosity]
  end function state

  subroutine set_state(self, numbers)
    class(alpha_way), intent(inout) :: self
    real(dp), intent(in) :: numbers(:)

    self%alpha = numbers(1)
    self%wanted = numbers(2)
    self%teff = numbers(3)
    self%luminosity = numbers(4)
  end subroutine set_state

  subroutine columns(self, names, values)
    class(alpha_way), intent(in) :: self
    character(name_length), allocatable, intent(out) :: names(:)
    real(dp), allocatable, intent(out) :: values(:)

    names = [character(name_length) :: "twocol_alpha", "twocol_equivalent_alpha"]
    values = [self%alpha, self%wanted]
  end subroutine columns

end module twocol_mesa_alpha
