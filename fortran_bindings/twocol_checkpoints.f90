!> Files and checkpoints. A restored envelope continues bit for bit. Callbacks are not stored: set
!> the gas and opacity before restoring.
module twocol_checkpoints
  use, intrinsic :: iso_c_binding, only: c_int, c_null_char, c_size_t
  use, intrinsic :: iso_fortran_env, only: int8, int64
  use twocol_c_interface, only: twocol_write, twocol_read, twocol_checkpoint_length, twocol_save, &
    twocol_restore, twocol_write_gyre
  use twocol_types, only: twocol_file_error, twocol_ok
  use twocol_handle, only: fail, report
  use twocol_results, only: with_results
  implicit none
  private

  public :: with_checkpoints

  type, abstract, extends(with_results) :: with_checkpoints
  contains
    procedure :: write => write_file, read => read_file
    procedure :: write_gyre, checkpoint_length
    generic :: save => save_to_bytes, save_to_unit
    generic :: restore => restore_from_bytes, restore_from_unit
    procedure, private :: save_to_bytes, save_to_unit, restore_from_bytes, restore_from_unit
  end type with_checkpoints

  !> On a unit, one record holds this tag and the length, and the next the bytes.
  character(*), parameter :: tag = "twocol checkpoint, v1   "

contains

  !> All results, parameters and a checkpoint, as netCDF-4.
  subroutine write_file(self, path, stat, errmsg)
    class(with_checkpoints), intent(in) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_write(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine write_file

  !> The mean structure, in GYRE's "MESA" format 1.01.
  subroutine write_gyre(self, path, stat, errmsg)
    class(with_checkpoints), intent(in) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_write_gyre(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine write_gyre

  subroutine read_file(self, path, stat, errmsg)
    class(with_checkpoints), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_read(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine read_file

  subroutine checkpoint_length(self, length, stat, errmsg)
    class(with_checkpoints), intent(in) :: self
    integer(int64), intent(out) :: length  !< bytes
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: bytes

    bytes = 0
    call report(self, twocol_checkpoint_length(self%live(), bytes), stat, errmsg)
    length = bytes
  end subroutine checkpoint_length

  !> A failure leaves `bytes` as they were.
  subroutine save_to_bytes(self, bytes, stat, errmsg)
    class(with_checkpoints), intent(in) :: self
    integer(int8), allocatable, intent(inout) :: bytes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int8), allocatable :: fresh(:)
    integer(c_size_t) :: length
    integer(c_int) :: status

    status = twocol_checkpoint_length(self%live(), length)
    if (status == twocol_ok) then
      allocate (fresh(length))
      status = twocol_save(self%live(), fresh, length)
    end if
    if (status == twocol_ok) call move_alloc(fresh, bytes)
    call report(self, status, stat, errmsg)
  end subroutine save_to_bytes

  subroutine restore_from_bytes(self, bytes, stat, errmsg)
    class(with_checkpoints), intent(inout) :: self
    integer(int8), intent(in) :: bytes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_restore(self%live(), bytes, size(bytes, kind=c_size_t)), stat, errmsg)
  end subroutine restore_from_bytes

  !> At the present position of an unformatted unit, stream or sequential.
  subroutine save_to_unit(self, unit, stat, errmsg)
    class(with_checkpoints), intent(in) :: self
    integer, intent(in) :: unit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int8), allocatable :: bytes(:)
    character(200) :: why
    integer :: io

    call self%save_to_bytes(bytes, stat, errmsg)
    if (.not. allocated(bytes)) return
    call check_unit(unit, io, why)
    if (io == 0) write (unit, iostat=io, iomsg=why) tag, size(bytes, kind=int64)
    if (io == 0) write (unit, iostat=io, iomsg=why) bytes
    if (io == 0) flush (unit, iostat=io, iomsg=why)
    if (io == 0) return
    call fail(twocol_file_error, "cannot write a checkpoint: "//trim(why), stat, errmsg)
  end subroutine save_to_unit

  !> Leaves the unit after the checkpoint, even if that is refused.
  subroutine restore_from_unit(self, unit, stat, errmsg)
    class(with_checkpoints), intent(inout) :: self
    integer, intent(in) :: unit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int8), allocatable :: bytes(:)
    character(len(tag)) :: found
    character(200) :: why
    integer(int64) :: length
    integer :: io

    call check_unit(unit, io, why)
    if (io == 0) read (unit, iostat=io, iomsg=why) found, length
    if (io == 0) then
      why = "there is none at this position, or its length is damaged"
      io = 1
      if (found == tag .and. length > 0) allocate (bytes(length), stat=io)
    end if
    if (io == 0) read (unit, iostat=io, iomsg=why) bytes
    if (io == 0) then
      call self%restore_from_bytes(bytes, stat, errmsg)
    else
      call fail(twocol_file_error, "cannot read a checkpoint: "//trim(why), stat, errmsg)
    end if
  end subroutine restore_from_unit

  !> A transfer on a closed unit would create a file such as fort.10.
  subroutine check_unit(unit, io, why)
    integer, intent(in) :: unit
    integer, intent(out) :: io
    character(*), intent(out) :: why
    character(12) :: form

    form = ""
    inquire (unit, form=form, iostat=io)
    if (io == 0 .and. form /= "UNFORMATTED") io = 1
    why = "the unit must be open and unformatted"
  end subroutine check_unit

end module twocol_checkpoints
