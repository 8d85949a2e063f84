!> Profile coupling: twocol's convective luminosity takes the place of mixing-length theory's (MLT).
!> It fades in from MLT, and hands back where convection carries nearly everything.
module twocol_mesa_profile
  use const_def, only: dp, rsun
  use star_def, only: max_star_handles
  use twocol_mesa, only: mesa_face, mesa_model
  use twocol_mesa_faces, only: adapters, weights
  use twocol_mesa_mlt, only: mlt_results
  use twocol_mesa_way, only: mesa_way, name_length
  implicit none
  private

  public :: profile_way

  integer, parameter :: rest = 10  ! steps without a trial, after a failure or a handover

  type, extends(mesa_way) :: profile_way
    real(dp) :: largest_change = 0.1_dp  !< of twocol's share in one step
    !> The share falls from 1 to 0 between these peaks of twocol's convective luminosity over L.
    real(dp) :: handover(2) = [0.6_dp, 0.9_dp]

    real(dp), private :: weight = 0     ! twocol's share at the step's start
    real(dp), private :: wanted = 0     ! the share that it approaches
    real(dp), private :: peak = 0       ! of the latest trial
    real(dp), private :: star_mass = 0  ! of the committed envelope; 0 without one
    real(dp), private :: tried_mass = 0  ! of the step's trial; 0 without one
    integer, private :: resting = 0     ! steps until the next trial
    integer, private :: last_model = huge(0)  ! from which the step starts
  contains
    procedure :: connect, start_up, start_step, finish_step, state, set_state, columns, objection
  end type profile_way

  type :: link
    class(profile_way), pointer :: way => null()
  end type link

  type(link) :: links(max_star_handles)  ! by the star's id

contains

  subroutine connect(self)
    class(profile_way), intent(inout), target :: self

    self%name = "profile"
    self%envelope => adapters(self%star%id)%envelope
    links(self%star%id)%way => self
    weights(self%star%id) = 0
  end subroutine connect

  subroutine start_up(self, restart, ierr)
    class(profile_way), intent(inout) :: self
    logical, intent(in) :: restart
    integer, intent(out) :: ierr

    ierr = 0
    associate (s => self%star)
      if (self%envelope%result_count() == 0) self%star_mass = 0
      if (self%star_mass <= 0) self%weight = 0
      call adapters(s%id)%resume(self%star_mass)
      weights(s%id) = self%weight
      call self%take_gradr_hook(solve_envelope)
      s%other_mlt_results => mlt_results
      s%use_other_mlt_results = .true.
      if (s%mlt_option == "TDC") then
        call self%say("MLT_option = 'TDC' loses its time dependence here; 'Cox' is the same limit")
      end if
      if (s%use_dprad_dm_form_of_t_gradient_eqn) then
        call self%say("warning: use_dPrad_dm_form_of_T_gradient_eqn drops the overshoot's flux")
      end if
      if (s%do_starspots) call self%say("warning: do_starspots loses its change of gradr here")
      if (s%use_t_tau_gradr_factor) call self%say("warning: use_T_tau_gradr_factor is ignored here")
    end associate
  end subroutine start_up

  function objection(self) result(text)
    class(profile_way), intent(in) :: self
    character(:), allocatable :: text

    text = ""
    if (self%star%use_other_mlt_results .and. &
        .not. associated(self%star%other_mlt_results, mlt_results)) then
      text = "'profile' takes the place of other_mlt_results; turn use_other_mlt_results off"
    end if
  end function objection

  subroutine start_step(self)
    class(profile_way), intent(inout) :: self

    self%last_model = self%star%model_number
    self%tried_mass = 0
    self%resting = max(0, self%resting - 1)
    if (self%resting == 0) call adapters(self%star%id)%start_step(self%last_model)
  end subroutine start_step

  !> Takes the place of other_gradr_factor, which MESA calls serially before its loop over faces.
  subroutine solve_envelope(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr
    real(dp) :: change

    associate (way => links(id)%way, s => links(id)%way%star)
      call way%set_gradr_factor(ierr)
      if (ierr /= 0 .or. s%doing_relax .or. s%model_number <= way%last_model) return
      if (way%resting == 0 .and. adapters(id)%needs_trial(s%model_number, s%dt)) call try(way)
      change = max(-way%largest_change, min(way%largest_change, way%wanted - way%weight))
      weights(id) = way%weight + change*min(1.0_dp, s%dt/s%dt_start)  ! a retry changes less
    end associate
  end subroutine solve_envelope

  !> After a failure the last good flow serves, while MLT takes over.
  subroutine try(self)
    class(profile_way), intent(inout) :: self
    type(mesa_model) :: model

    associate (s => self%star, adapter => adapters(self%star%id))
      model%photosphere_radius = s%photosphere_r*rsun
      model%r = s%r(:s%nz)
      model%m = s%m(:s%nz)
      model%l = s%l(:s%nz)
      model%rho = s%rho(:s%nz)
      model%t = s%t(:s%nz)
      model%x = s%x(:s%nz)
      model%z = s%z(:s%nz)
      if (s%v_flag) model%v = s%v(:s%nz)
      call self%gas%take_mixture()
      call adapter%try_step(model, s%dt)
      if (adapter%failure == "") then
        self%tried_mass = s%m(1)
        self%peak = peak_flux(self)
        self%wanted = wanted_weight(self)
      else
        call self%say("hands over to MLT: "//adapter%failure)
        call adapter%finish_step()
        call adapter%resume(self%star_mass)
        self%tried_mass = 0
        self%wanted = 0
        self%resting = rest
      end if
    end associate
  end subroutine try

  real(dp) function peak_flux(self)
    class(profile_way), intent(in) :: self
    type(mesa_face) :: face
    integer :: k

    peak_flux = 0
    associate (s => self%star)
      do k = 1, s%nz
        face = adapters(s%id)%at_face(k, s%m)
        if (face%use_mlt) exit
        peak_flux = max(peak_flux, face%convective_luminosity/s%l(1))
      end do
    end associate
  end function peak_flux

  !> Near L, a small error in the convective luminosity is a large one in the gradient.
  real(dp) function wanted_weight(self)
    class(profile_way), intent(in) :: self
    real(dp) :: x

    x = max(0.0_dp, min(1.0_dp, (self%handover(2) - self%peak)/ &
                        (self%handover(2) - self%handover(1))))
    wanted_weight = x**2*(3 - 2*x)
  end function wanted_weight

  subroutine finish_step(self)
    class(profile_way), intent(inout) :: self

    associate (id => self%star%id)
      call adapters(id)%finish_step()
      self%last_model = huge(0)
      self%weight = weights(id)
      if (self%tried_mass > 0) then
        self%star_mass = self%tried_mass
        call self%print_warnings()
        if (self%wanted <= 0 .or. self%has_warning("profile_mismatch")) then
          self%wanted = 0
          self%resting = rest
        end if
      end if
    end associate
  end subroutine finish_step

  function state(self) result(numbers)
    class(profile_way), intent(in) :: self
    real(dp), allocatable :: numbers(:)

    numbers = [self%weight, self%wanted, self%peak, self%star_mass, real(self%resting, dp)]
  end function state

  subroutine set_state(self, numbers)
    class(profile_way), intent(inout) :: self
    real(dp), intent(in) :: numbers(:)

    self%weight = numbers(1)
    self%wanted = numbers(2)
    self%peak = numbers(3)
    self%star_mass = numbers(4)
    self%resting = nint(numbers(5))
  end subroutine set_state

  subroutine columns(self, names, values)
    class(profile_way), intent(in) :: self
    character(name_length), allocatable, intent(out) :: names(:)
    real(dp), allocatable, intent(out) :: values(:)

    names = [character(name_length) :: "twocol_weight", "twocol_peak_flux"]
    values = [self%weight, self%peak]
  end subroutine columns

end module twocol_mesa_profile
