module thread_checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use omp_lib, only: omp_get_num_threads, omp_get_thread_num
  use callback_checks, only: borrowed_matter
  use checks, only: create_coarse, expect, identical, result_of
  use twocol, only: twocol_envelope, twocol_face
  implicit none
  private
  public :: check_parallel_look_ups, check_separate_handles

contains

  !> The threads go first, so that they also meet whatever the library sets up on first use.
  subroutine check_separate_handles()
    real(dp) :: parallel(150, 0:1), serial(150)
    integer :: star

    !$omp parallel num_threads(2)
    call expect(omp_get_num_threads() == 2, "two threads")
    call compute(int(omp_get_thread_num()), parallel(:, omp_get_thread_num()))
    !$omp end parallel
    do star = 0, 1
      call compute(star, serial)
      call expect(identical(serial, parallel(:, star)), "the same bits on any thread")
    end do
    call expect(.not. identical(parallel(:, 0), parallel(:, 1)), "two different stars")
  end subroutine check_separate_handles

  subroutine compute(star, velocity)
    integer, intent(in) :: star
    real(dp), intent(out) :: velocity(:)
    character(*), parameter :: typos(0:1) = [character(20) :: "a", "a_much_longer_name"]
    type(twocol_envelope) :: envelope
    type(borrowed_matter), target :: matter
    character(300) :: message
    integer :: i, stat

    call create_coarse(envelope)
    do i = 1, 300
      call envelope%set(typos(star), 1, stat, message)
      call expect(index(message, "'"//trim(typos(star))//"'") > 0, "each thread's own message")
    end do
    call matter%lender%create()
    call envelope%set_opacity_callback(matter)
    call envelope%set("teff", 5400 + 200*star)
    call envelope%relax()
    call envelope%advance(1e4_dp)
    call envelope%fetch("velocity_up", velocity)
    call envelope%destroy()
    call matter%lender%destroy()
  end subroutine compute

  subroutine check_parallel_look_ups(envelope)
    type(twocol_envelope), intent(in) :: envelope
    real(dp), allocatable :: mass(:), nabla(:, :)
    type(twocol_face) :: face
    integer :: k, pass

    allocate (mass, source=result_of(envelope, "enclosed_mass"))
    allocate (nabla(size(mass), 200))
    !$omp parallel do num_threads(4) private(k, face)
    do pass = 1, size(nabla, 2)
      do k = 1, size(mass)
        call envelope%look_up(mass(k), face)
        nabla(k, pass) = face%nabla
      end do
    end do
    do pass = 1, size(nabla, 2)
      call expect(identical(nabla(:, pass), result_of(envelope, "nabla")), "every look-up to agree")
    end do
  end subroutine check_parallel_look_ups

end module thread_checks
