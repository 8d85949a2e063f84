!> twocol's envelope as the outer boundary of YREC, or of any Henyey code that wants the radius,
!> luminosity and Teff as linear functions of log P and log T at its last point.
!> docs/yrec.md says where to call it. Logarithms are decimal, and all but luminosities are in cgs.
module twocol_yrec
  use, intrinsic :: iso_fortran_env, only: dp => real64, output_unit
  use twocol, only: twocol_envelope, twocol_name_length, twocol_ok, twocol_response, twocol_warning
  use twocol_yrec_opacity, only: lent_opacity, opacity_routine
  implicit none
  private

  public :: fitting_point, fitted_envelope, outer_layers

  !> The host's last point.
  type :: fitting_point
    real(dp) :: log_total_mass, log_mass  !< of the star, and inside the point
    real(dp) :: log_radius
    real(dp) :: luminosity                !< in the unit given to `start`
    real(dp) :: log_pressure, log_temperature
    real(dp) :: x, z
  end type fitting_point

  type :: fitted_envelope
    type(twocol_envelope) :: envelope

    !> How far ln r and ln L may move before the envelope is solved again.
    real(dp) :: reach = 1.0e-3_dp
    !> How far a finished model's ln P and ln T may be from the envelope's.
    real(dp) :: largest_mismatch = 0.01_dp
    !> These warnings are printed. Any other refuses the model.
    character(twocol_name_length), allocatable :: tolerated(:)
    integer :: unit = output_unit  !< for the tolerated warnings

    integer :: solutions = 0, failures = 0  !< of twocol, so far

    type(lent_opacity), private :: opacity
    real(dp), private :: luminosity_unit = 0           ! erg/s
    type(twocol_response), private :: response         ! of the latest solution
    type(fitting_point), private :: star               ! gave that its mass, x and z
    logical, private :: has_trial = .false.
    character(512), private :: failure = ""            ! why the latest attempt failed
    character(:), allocatable, private :: printed      ! the names of the last model's warnings
  contains
    procedure :: start, boundary, accept
    procedure, private :: follow, in_reach, review_warnings
  end type fitted_envelope

  !> YREC evolves one star at a time, and calls from two of its routines.
  type(fitted_envelope), target :: outer_layers

  real(dp), parameter :: ln10 = log(10.0_dp)

contains

  !> Call it once. Afterwards `envelope` takes other parameters, or gas tables.
  subroutine start(self, luminosity_unit, opacity)
    class(fitted_envelope), intent(inout), target :: self
    real(dp), intent(in) :: luminosity_unit          !< erg/s: the host's solar luminosity
    procedure(opacity_routine), optional :: opacity  !< without it, twocol's formula serves

    self%luminosity_unit = luminosity_unit
    self%tolerated = [character(twocol_name_length) :: &
                      "gas_extrapolated", "opacity_extrapolated", "branch_jump"]
    self%printed = ""
    call self%envelope%create()
    call self%envelope%use_preset("calibrated")
    call self%envelope%set("points", 150)
    if (present(opacity)) then
      self%opacity%routine => opacity
      call self%envelope%set_opacity_callback(self%opacity)
    end if
  end subroutine start

  !> Call it in every iteration. Columns 1 to 3 of `planes` give log r, log L and log Teff, each as
  !> planes(1, :) log P + planes(2, :) log T + planes(3, :).
  !>
  !> An iterate may be a base that bears no envelope. The last solution then serves, or `planes`
  !> stays as it is if there is none, and `accept` judges where the iteration ends.
  subroutine boundary(self, point, planes)
    class(fitted_envelope), intent(inout) :: self
    type(fitting_point), intent(in) :: point
    real(dp), intent(inout) :: planes(3, 3)

    call self%follow(point)
    if (self%solutions > 0) planes = planes_of(self%response, self%luminosity_unit)
  end subroutine boundary

  !> Call it on each converged model. If `refusal` is not blank, it says why the host must stop.
  subroutine accept(self, point, refusal)
    class(fitted_envelope), intent(inout) :: self
    type(fitting_point), intent(in) :: point
    character(*), intent(out) :: refusal
    character(16) :: figure
    real(dp) :: mismatch

    call self%follow(point)
    if (.not. self%in_reach(point)) then
      refusal = "twocol finds no envelope on this model: "//self%failure
      return
    end if

    mismatch = ln10*maxval(abs(base_state(self%response, point, self%luminosity_unit) - &
                               [point%log_pressure, point%log_temperature]))
    if (.not. mismatch <= self%largest_mismatch) then
      write (figure, "(es8.2)") mismatch
      refusal = "the model misses twocol's envelope by "//trim(figure)//" in ln P or ln T"
      return
    end if

    refusal = ""
    if (.not. self%has_trial) return  ! the same envelope as the last model's
    call self%review_warnings(refusal)
    if (refusal /= "") return
    call self%envelope%commit()
    self%has_trial = .false.
  end subroutine accept

  !> Solves the envelope on this point, unless the latest solution reaches it.
  subroutine follow(self, point)
    class(fitted_envelope), intent(inout) :: self
    type(fitting_point), intent(in) :: point
    integer :: stat

    if (self%in_reach(point)) return
    stat = twocol_ok
    if (.not. self%has_trial) then
      call self%envelope%set("mass", 10**point%log_total_mass, stat, self%failure)
      if (stat == twocol_ok) call self%envelope%set("x", point%x, stat, self%failure)
      if (stat == twocol_ok) call self%envelope%set("z", point%z, stat, self%failure)
    end if
    if (stat == twocol_ok) then
      call self%envelope%set_base(mass=10**point%log_mass, radius=10**point%log_radius, &
                                  luminosity=point%luminosity*self%luminosity_unit, &
                                  stat=stat, errmsg=self%failure)
    end if
    if (stat == twocol_ok) call self%envelope%try_relax(stat, self%failure)
    if (stat /= twocol_ok) then
      self%failures = self%failures + 1
      return
    end if

    call self%envelope%fetch_response(self%response)
    if (.not. self%has_trial) self%star = point
    self%has_trial = .true.
    self%solutions = self%solutions + 1
  end subroutine follow

  !> Parameters cannot change under a trial, so the first solution of a step fixes the composition.
  logical function in_reach(self, point)
    class(fitted_envelope), intent(in) :: self
    type(fitting_point), intent(in) :: point
    real(dp), parameter :: unnoticed = 1.0e-5_dp  ! a relative change of the masses, x or z
    real(dp) :: mass

    in_reach = self%solutions > 0 .and. point%luminosity > 0
    if (.not. in_reach) return
    mass = 10**self%star%log_total_mass
    in_reach = all(ln10*abs(offset(self%response, point, self%luminosity_unit)) <= self%reach) &
               .and. near(mass, 10**point%log_total_mass) &
               .and. near(mass - self%response%mass, 10**point%log_total_mass - 10**point%log_mass)
    if (self%has_trial) return
    in_reach = in_reach .and. near(self%star%x, point%x) .and. near(self%star%z, point%z)

  contains

    pure logical function near(a, b)
      real(dp), intent(in) :: a, b

      near = abs(a - b) <= unnoticed*a
    end function near

  end function in_reach

  !> Prints a tolerated warning when it first appears, and makes any other the refusal.
  subroutine review_warnings(self, refusal)
    class(fitted_envelope), intent(inout) :: self
    character(*), intent(inout) :: refusal
    type(twocol_warning), allocatable :: warnings(:)
    character(:), allocatable :: names
    integer :: i

    call self%envelope%fetch_warnings(warnings)
    names = " "
    do i = 1, size(warnings)
      associate (name => warnings(i)%name, text => warnings(i)%text)
        if (all(self%tolerated /= name)) then
          refusal = "twocol warns of "//name//": "//text
        else if (index(self%printed, " "//name//" ") == 0) then
          write (self%unit, "(a)") "twocol warns of "//name//": "//text
        end if
        names = names//name//" "
      end associate
    end do
    self%printed = names
  end subroutine review_warnings

  !> In log r and log L, from the base of the response to the point.
  pure function offset(response, point, luminosity_unit)
    type(twocol_response), intent(in) :: response
    type(fitting_point), intent(in) :: point
    real(dp), intent(in) :: luminosity_unit
    real(dp) :: offset(2)

    offset = [point%log_radius - log10(response%radius), &
              log10(point%luminosity*luminosity_unit/response%luminosity)]
  end function offset

  !> The log P and log T that the envelope has on the point's radius and luminosity.
  pure function base_state(response, point, luminosity_unit)
    type(twocol_response), intent(in) :: response
    type(fitting_point), intent(in) :: point
    real(dp), intent(in) :: luminosity_unit
    real(dp) :: base_state(2), moved(2)

    moved = offset(response, point, luminosity_unit)
    base_state = log10([response%pressure, response%temperature]) + &
                 [response%dlnp_dlnr, response%dlnt_dlnr]*moved(1) + &
                 [response%dlnp_dlnl, response%dlnt_dlnl]*moved(2)
  end function base_state

  !> twocol gives P and T as functions of r and L. The host wants the inverse.
  pure function planes_of(response, luminosity_unit) result(planes)
    type(twocol_response), intent(in) :: response
    real(dp), intent(in) :: luminosity_unit
    real(dp) :: planes(3, 3), determinant

    associate (e => response)
      determinant = e%dlnp_dlnr*e%dlnt_dlnl - e%dlnp_dlnl*e%dlnt_dlnr
      planes(:2, 1) = [e%dlnt_dlnl, -e%dlnp_dlnl]/determinant
      planes(:2, 2) = [-e%dlnt_dlnr, e%dlnp_dlnr]/determinant
      planes(:2, 3) = e%dlnteff_dlnr*planes(:2, 1) + e%dlnteff_dlnl*planes(:2, 2)
      planes(3, :) = log10([e%radius, e%luminosity/luminosity_unit, e%teff]) - &
                     planes(1, :)*log10(e%pressure) - planes(2, :)*log10(e%temperature)
    end associate
  end function planes_of

end module twocol_yrec
