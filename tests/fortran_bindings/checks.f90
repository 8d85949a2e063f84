module checks
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64
  use twocol, only: twocol_envelope
  implicit none
  private
  public :: create_coarse, expect, identical, result_of

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what

    if (condition) return
    print "(2a)", "expected: ", what
    error stop 1
  end subroutine expect

  logical function identical(a, b)
    real(dp), intent(in) :: a(:), b(:)

    identical = size(a) == size(b)
    if (identical) identical = all(transfer(a, [0_int64]) == transfer(b, [0_int64]))
  end function identical

  subroutine create_coarse(envelope)
    type(twocol_envelope), intent(inout) :: envelope

    call envelope%create()
    call envelope%set("points", 150)
  end subroutine create_coarse

  function result_of(envelope, name) result(values)
    type(twocol_envelope), intent(in) :: envelope
    character(*), intent(in) :: name
    real(dp), allocatable :: values(:)
    integer :: length

    call envelope%find_result(name, length)
    allocate (values(length))
    call envelope%fetch(name, values)
  end function result_of

end module checks
