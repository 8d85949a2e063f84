!> Files.
module twocol_checkpoints
  use, intrinsic :: iso_c_binding, only: c_null_char
  use twocol_c_interface, only: twocol_write
  use twocol_handle, only: report
  use twocol_results, only: with_results
  implicit none
  private

  public :: with_checkpoints

  type, abstract, extends(with_results) :: with_checkpoints
  contains
    procedure :: write => write_file
  end type with_checkpoints

contains

  !> All results, parameters and a checkpoint, as netCDF-4.
  subroutine write_file(self, path, stat, errmsg)
    class(with_checkpoints), intent(in) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_write(self%handle, trim(path)//c_null_char), stat, errmsg)
  end subroutine write_file

end module twocol_checkpoints
