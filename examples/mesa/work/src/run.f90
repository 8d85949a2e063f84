!> Evolves the star that the file "inlist" describes.
program run
  use run_star, only: do_run_star
  use run_star_support, only: do_read_star_job
  implicit none

  character(*), parameter :: controls = "inlist"
  integer :: status

  call do_read_star_job(controls, status)
  if (status /= 0) error stop "the inlist's &star_job could not be read"
  call do_run_star(controls)
end program run
