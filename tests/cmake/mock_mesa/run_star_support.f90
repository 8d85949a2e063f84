!> Stands in for MESA's reading of an inlist.
module run_star_support
  implicit none
  private

  public :: do_read_star_job

contains

  subroutine do_read_star_job(inlist, ierr)
    character(*), intent(in) :: inlist
    integer, intent(out) :: ierr
    logical :: exists

    inquire (file=inlist, exist=exists)
    ierr = merge(0, 1, exists)
  end subroutine do_read_star_job

end module run_star_support
