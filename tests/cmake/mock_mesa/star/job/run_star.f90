!> Stands in for MESA's driver: it sets the hooks, and lets the adapter refuse a run with RSP.
module run_star
  use run_star_extras, only: extras_controls
  use stand_in_steps, only: begin, set_default_hooks
  use star_lib, only: stars
  implicit none
  private

  public :: do_run_star

contains

  subroutine do_run_star(inlist)
    character(*), intent(in) :: inlist
    integer :: ierr

    call set_default_hooks(1)
    call extras_controls(1, ierr)
    if (ierr /= 0) error stop "the hooks were not set"
    stars(1)%rsp_flag = .true.
    if (begin(1, .false.) == 0) error stop "the adapter was not called"
  end subroutine do_run_star

end module run_star
