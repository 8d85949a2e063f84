!> A pulsation code's outer face, as the piston under twocol's envelope. None of MESA's types.
module twocol_mesa_piston
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_envelope, twocol_ok, twocol_response
  implicit none
  private

  public :: piston, push, conductance

  real(dp), parameter :: pi = acos(-1.0_dp), stefan_boltzmann = 5.670374419e-5_dp

  !> What the host's face feels during one step.
  type :: push
    real(dp) :: pressure = 0    !< the mean over the step, were the face to stay where it is
    real(dp) :: stiffness = 0   !< its derivative by the face's displacement
    real(dp) :: luminosity = 0  !< at the step's end
  end type push

  !> As of the latest accepted step, in cgs.
  type :: piston
    real(dp) :: mass = 0, radius = 0, velocity = 0, acceleration = 0, pressure = 0
    real(dp) :: diffused(2) = 0  !< the luminosity that the temperatures ask for, and a step before
  contains
    procedure :: predict, follow
  end type piston

contains

  !> L over the drop of T^4, by diffusion across this mass.
  pure real(dp) function conductance(radius, opacity, mass)
    real(dp), intent(in) :: radius, opacity, mass

    conductance = (4*pi*radius**2)**2*4*stefan_boltzmann/(3*opacity*mass)
  end function conductance

  !> A trial for a guess of the step. The host must take the pressure implicitly, as the gas that
  !> sound crosses in a step outweighs its face. Heat is far slower, so L is extrapolated.
  subroutine predict(self, envelope, dt, coming, stat, message)
    class(piston), intent(in) :: self
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), intent(in) :: dt
    type(push), intent(out) :: coming
    integer, intent(out) :: stat
    character(*), intent(inout) :: message
    type(twocol_response) :: response
    real(dp) :: move

    move = dt*(self%velocity + dt*self%acceleration/2)
    coming%luminosity = 2*self%diffused(1) - self%diffused(2)
    call try(self, envelope, dt, self%radius + move, coming%luminosity, response, stat, message)
    if (stat /= twocol_ok) return
    coming%stiffness = response%pressure*response%dlnp_dlnr/response%radius/2
    coming%pressure = (self%pressure + response%pressure)/2 - coming%stiffness*move
  end subroutine predict

  !> A trial for the step that the host has made. Keep `after`, and commit, if the host keeps it.
  subroutine follow(self, envelope, dt, radius, velocity, luminosity, temperature, conducts, &
                    after, stat, message)
    class(piston), intent(in) :: self
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), intent(in) :: dt, radius, velocity, luminosity  !< the last three at the face
    real(dp), intent(in) :: temperature  !< of the host's outermost cell
    real(dp), intent(in) :: conducts     !< the conductance of that cell's outer half
    type(piston), intent(out) :: after
    integer, intent(out) :: stat
    character(*), intent(inout) :: message
    type(twocol_response) :: response
    real(dp) :: diffused

    call try(self, envelope, dt, radius, luminosity, response, stat, message)
    if (stat /= twocol_ok) return
    ! The face's temperature itself rises with L: one step of Newton's method allows for that.
    associate (face => response%temperature**4)
      diffused = luminosity + (conducts*(temperature**4 - face) - luminosity)/ &
                 (1 + 4*conducts*face*response%dlnt_dlnl/luminosity)
    end associate
    after = piston(self%mass, radius, velocity, (velocity - self%velocity)/dt, response%pressure, &
                   [diffused, self%diffused(1)])
  end subroutine follow

  subroutine try(self, envelope, dt, radius, luminosity, response, stat, message)
    type(piston), intent(in) :: self
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), intent(in) :: dt, radius, luminosity
    type(twocol_response), intent(out) :: response
    integer, intent(out) :: stat
    character(*), intent(inout) :: message

    call envelope%set_base(self%mass, radius, luminosity=luminosity, stat=stat, errmsg=message)
    if (stat == twocol_ok) call envelope%try_advance(dt, stat, message)
    if (stat == twocol_ok) call envelope%fetch_response(response, stat, message)
  end subroutine try

end module twocol_mesa_piston
