!> What the ways into MESA share. A way must stay where it is once attached.
module twocol_mesa_way
  use const_def, only: dp
  use star_def, only: other_gradr_factor_interface, star_info
  use twocol, only: twocol_envelope, twocol_ok, twocol_warning
  use twocol_mesa_matter, only: mesa_gas, mesa_opacity
  implicit none
  private

  public :: mesa_way, name_length

  integer, parameter :: name_length = 80  !< of a history column

  type, abstract :: mesa_way
    character(8) :: name = ""
    logical :: takes_matter = .true.  !< MESA's gas and opacity, unless tables are given
    logical :: lends_surface = .false.  !< `before_history` changes the model
    logical :: serves_rsp = .false.
    type(star_info), pointer :: star => null()
    type(twocol_envelope), pointer :: envelope => null()
    type(mesa_gas) :: gas
    type(mesa_opacity) :: opacity
    character(:), allocatable, private :: warned  ! the names of the latest warnings
    procedure(other_gradr_factor_interface), pointer, nopass, private :: users_factor => null()
  contains
    procedure(connect_way), deferred :: connect
    procedure(start_way), deferred :: start_up
    procedure(mark_step), deferred :: start_step, finish_step
    procedure(list_numbers), deferred :: state
    procedure(take_numbers), deferred :: set_state
    procedure(list_columns), deferred :: columns
    procedure :: check_model, before_history, after_history, after_saves, objection
    procedure :: say, print_warnings, has_warning, take_gradr_hook, set_gradr_factor
  end type mesa_way

  abstract interface
    !> Sets `name`, and points `envelope` at the way's own.
    subroutine connect_way(self)
      import :: mesa_way
      implicit none
      class(mesa_way), intent(inout), target :: self
    end subroutine connect_way

    !> MESA has its first model. After a restart, `set_state` has come first.
    subroutine start_way(self, restart, ierr)
      import :: mesa_way
      implicit none
      class(mesa_way), intent(inout) :: self
      logical, intent(in) :: restart
      integer, intent(out) :: ierr
    end subroutine start_way

    subroutine mark_step(self)
      import :: mesa_way
      implicit none
      class(mesa_way), intent(inout) :: self
    end subroutine mark_step

    !> What a photo must hold besides the envelope's checkpoint.
    function list_numbers(self) result(numbers)
      import :: dp, mesa_way
      implicit none
      class(mesa_way), intent(in) :: self
      real(dp), allocatable :: numbers(:)
    end function list_numbers

    subroutine take_numbers(self, numbers)
      import :: dp, mesa_way
      implicit none
      class(mesa_way), intent(inout) :: self
      real(dp), intent(in) :: numbers(:)
    end subroutine take_numbers

    subroutine list_columns(self, names, values)
      import :: dp, mesa_way, name_length
      implicit none
      class(mesa_way), intent(in) :: self
      character(name_length), allocatable, intent(out) :: names(:)
      real(dp), allocatable, intent(out) :: values(:)
    end subroutine list_columns
  end interface

contains

  !> Whether the run is to end, for a reason that MESA cannot see.
  logical function check_model(self) result(ends)
    class(mesa_way), intent(inout) :: self

    ends = .false.
  end function check_model

  subroutine before_history(self)
    class(mesa_way), intent(inout) :: self
  end subroutine before_history

  subroutine after_history(self)
    class(mesa_way), intent(inout) :: self
  end subroutine after_history

  !> MESA has written all its files of a model.
  subroutine after_saves(self)
    class(mesa_way), intent(inout) :: self
  end subroutine after_saves

  !> Why the run cannot go on with its present controls; empty if it can.
  function objection(self) result(text)
    class(mesa_way), intent(in) :: self
    character(:), allocatable :: text

    text = ""
  end function objection

  !> MESA calls other_gradr_factor whenever it evaluates its model, so a way may use it to follow.
  subroutine take_gradr_hook(self, hook)
    class(mesa_way), intent(inout) :: self
    procedure(other_gradr_factor_interface) :: hook

    associate (s => self%star)
      if (s%use_other_gradr_factor .and. .not. associated(s%other_gradr_factor, hook)) then
        self%users_factor => s%other_gradr_factor
      end if
      s%other_gradr_factor => hook
      s%use_other_gradr_factor = .true.
    end associate
  end subroutine take_gradr_hook

  !> The work of that hook itself.
  subroutine set_gradr_factor(self, ierr)
    class(mesa_way), intent(inout) :: self
    integer, intent(out) :: ierr

    ierr = 0
    self%star%gradr_factor(:self%star%nz) = 1
    if (associated(self%users_factor)) call self%users_factor(self%star%id, ierr)
  end subroutine set_gradr_factor

  subroutine say(self, text)
    class(mesa_way), intent(in) :: self
    character(*), intent(in) :: text

    print "(a, i0, 2a)", "twocol: model ", self%star%model_number, ": ", trim(text)
  end subroutine say

  !> Prints each of the library's warnings at the step where it appears.
  subroutine print_warnings(self)
    class(mesa_way), intent(inout) :: self
    type(twocol_warning), allocatable :: warnings(:)
    character(:), allocatable :: names
    integer :: i, stat

    allocate (warnings(0))
    call self%envelope%fetch_warnings(warnings, stat)
    if (stat /= twocol_ok) return
    names = " "
    do i = 1, size(warnings)
      names = names//warnings(i)%name//" "
      if (self%has_warning(warnings(i)%name)) cycle
      call self%say("warning "//warnings(i)%name//": "//warnings(i)%text)
    end do
    self%warned = names
  end subroutine print_warnings

  !> At the latest `print_warnings`.
  logical function has_warning(self, name)
    class(mesa_way), intent(in) :: self
    character(*), intent(in) :: name

    has_warning = .false.
    if (allocated(self%warned)) has_warning = index(self%warned, " "//name//" ") > 0
  end function has_warning

end module twocol_mesa_way
