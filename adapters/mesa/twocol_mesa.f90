!> Profile coupling in the rhythm of MESA's steps, with none of MESA's types. See docs/mesa.md.
module twocol_mesa
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_envelope, twocol_face, twocol_file_error, twocol_ok
  implicit none
  private

  public :: mesa_adapter, mesa_face, mesa_model

  real(dp), parameter :: gravity = 6.67430e-8_dp
  integer, parameter :: photo_version = 1

  !> In cgs. Zone 1 is the surface; r, m, l and v lie on a cell's outer face.
  type :: mesa_model
    real(dp) :: photosphere_radius = 0
    real(dp), allocatable :: r(:), m(:), l(:), v(:), rho(:), t(:), x(:), z(:)
  end type mesa_model

  type :: mesa_face
    logical :: use_mlt = .true.  !< twocol has no answer here
    logical :: mixes = .false.
    real(dp) :: convective_luminosity = 0
    real(dp) :: velocity = 0, mixing_coefficient = 0
  end type mesa_face

  type :: mesa_adapter
    type(twocol_envelope) :: envelope     !< create it, and set its parameters, before all else
    real(dp) :: long_step = 1000          !< in sqrt(R^3/GM); a longer one gets the stationary flow
    real(dp) :: least_velocity = 100      !< cm/s; slower flow does not mix
    integer :: trials = 0                 !< since the program started
    character(500) :: failure = ""        !< why the latest trial failed, if it did

    type(mesa_model), private :: start    ! kept for retries
    logical, private :: in_step = .false.
    integer, private :: last_model = 0
    real(dp), private :: duration = 0     ! of the step's latest trial; 0 before its first
    logical, private :: has_state = .false.  ! twocol has followed MESA up to the step's start
    logical, private :: answers = .false.    ! look-ups describe MESA's present model
    real(dp), private :: star_mass = 0       ! of the model that they describe
  contains
    procedure :: start_step, needs_trial, try_step, at_face, finish_step, write_photo, read_photo
    procedure :: resume
  end type mesa_adapter

contains

  !> `model_number` is that of the model from which the step starts.
  subroutine start_step(self, model_number)
    class(mesa_adapter), intent(inout) :: self
    integer, intent(in) :: model_number

    self%in_step = .true.
    self%last_model = model_number
    self%duration = 0
  end subroutine start_step

  !> MESA also evaluates its model between steps and while it remeshes. It counts the model up once
  !> mesh and time step are settled, and a retry shows itself by another time step.
  logical function needs_trial(self, model_number, dt)
    class(mesa_adapter), intent(in) :: self
    integer, intent(in) :: model_number
    real(dp), intent(in) :: dt

    needs_trial = self%in_step .and. model_number > self%last_model .and. dt > 0 .and. &
                  abs(dt - self%duration) > 0
  end function needs_trial

  !> Solves the whole envelope for the end of the step. A retry ignores `model`, and starts from
  !> that of the first try. After a failure every face asks for MLT.
  subroutine try_step(self, model, dt)
    class(mesa_adapter), intent(inout) :: self
    type(mesa_model), intent(in) :: model
    real(dp), intent(in) :: dt  !< s
    integer :: stat

    if (self%duration <= 0) self%start = model
    self%duration = dt
    self%trials = self%trials + 1
    self%failure = ""
    associate (envelope => self%envelope, s => self%start)
      call envelope%rollback()
      call envelope%set_profile(s%m(1), s%l(1), s%photosphere_radius, s%r, s%m, s%rho, s%t, &
                                velocity=s%v, luminosity=s%l, x=s%x, z=s%z, in_cells=.true., &
                                stat=stat, errmsg=self%failure)
      if (stat == twocol_ok) then
        self%star_mass = s%m(1)
        if (self%has_state .and. &
            dt <= self%long_step*sqrt(s%photosphere_radius**3/(gravity*s%m(1)))) then
          call envelope%try_advance(dt, stat, self%failure)
        else
          call envelope%try_relax(stat, self%failure)
        end if
      end if
      self%answers = stat == twocol_ok
      if (.not. self%answers) call envelope%rollback()
    end associate
  end subroutine try_step

  !> Face k of a model with enclosed masses `m`. Safe inside OpenMP. Faces are matched by the mass
  !> above them, since a retry changes how much the star has lost or gained.
  type(mesa_face) function at_face(self, k, m) result(answer)
    class(mesa_adapter), intent(in) :: self
    integer, intent(in) :: k  !< 0 when MESA builds an atmosphere or a first model
    real(dp), intent(in) :: m(:)
    type(twocol_face) :: face
    integer :: stat

    answer = mesa_face()
    if (k < 1 .or. .not. self%answers) return
    call self%envelope%look_up(m(k) + (self%star_mass - m(1)), face, stat)
    if (stat /= twocol_ok .or. .not. face%inside) return

    answer = mesa_face(use_mlt=.false., convective_luminosity=face%convective_luminosity)
    if (face%convective_velocity > self%least_velocity) then
      answer%mixes = .true.
      answer%velocity = face%convective_velocity
      answer%mixing_coefficient = face%mixing_coefficient
    end if
  end function at_face

  !> MESA has accepted the step, or is stopping.
  subroutine finish_step(self)
    class(mesa_adapter), intent(inout) :: self

    if (self%in_step .and. self%duration > 0) then
      if (self%answers) call self%envelope%commit()
      self%has_state = self%answers
    end if
    self%in_step = .false.
  end subroutine finish_step

  !> For a host that keeps the checkpoint itself: `star_mass` is that of the restored envelope, or 0
  !> to start afresh at the next step.
  subroutine resume(self, star_mass)
    class(mesa_adapter), intent(inout) :: self
    real(dp), intent(in) :: star_mass

    self%star_mass = star_mass
    self%has_state = star_mass > 0
    self%answers = self%has_state
  end subroutine resume

  !> A photo taken in the middle of a step holds no flow, and a restart from it relaxes afresh.
  subroutine write_photo(self, unit, stat, errmsg)
    class(mesa_adapter), intent(in) :: self
    integer, intent(in) :: unit
    integer, intent(out) :: stat
    character(*), intent(inout) :: errmsg
    logical :: has_state

    has_state = self%has_state .and. .not. self%in_step
    write (unit, iostat=stat, iomsg=errmsg) photo_version, has_state, self%star_mass
    if (stat == 0 .and. has_state) call self%envelope%save(unit, stat, errmsg)
  end subroutine write_photo

  subroutine read_photo(self, unit, stat, errmsg)
    class(mesa_adapter), intent(inout) :: self
    integer, intent(in) :: unit
    integer, intent(out) :: stat
    character(*), intent(inout) :: errmsg
    real(dp) :: star_mass
    logical :: has_state
    integer :: version

    read (unit, iostat=stat) version, has_state, star_mass
    if (stat /= 0) version = 0
    if (version /= photo_version) then
      stat = twocol_file_error
      errmsg = "the photo was not written with this adapter; start from a saved model instead"
      return
    end if
    if (self%in_step) then
      call self%envelope%rollback()
      self%in_step = .false.
      self%answers = .false.
    end if
    if (has_state) call self%envelope%restore(unit, stat, errmsg)
    if (stat /= twocol_ok) return
    self%star_mass = star_mass
    self%has_state = has_state
    self%answers = has_state
  end subroutine read_photo

end module twocol_mesa
