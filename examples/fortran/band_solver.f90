!> Stands in for LAPACK's dgbsv, so that the examples need no library but twocol.
module band_solver
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private

  public :: solve_band

contains

  !> Gaussian elimination with partial pivoting; x replaces the right-hand side. a(d, i) is the
  !> entry of row i and column i + d. Entries with d > width arrive as 0, and hold the fill-in.
  pure subroutine solve_band(width, a, x)
    integer, intent(in) :: width
    real(dp), intent(inout) :: x(:), a(-width:2*width, size(x))
    real(dp) :: row(0:2*width), factor
    integer :: i, j, pivot, last

    do i = 1, size(x)
      factor = 1/maxval(abs(a(:, i)))
      a(:, i) = factor*a(:, i)
      x(i) = factor*x(i)
    end do

    do j = 1, size(x)
      last = min(j + width, size(x))
      pivot = j - 1 + maxloc([(abs(a(j - i, i)), i=j, last)], dim=1)
      row = a(j - pivot:j - pivot + 2*width, pivot)
      if (pivot /= j) then
        a(j - pivot:j - pivot + 2*width, pivot) = a(0:, j)
        a(0:, j) = row
        x([j, pivot]) = x([pivot, j])
      end if
      do i = j + 1, last
        factor = a(j - i, i)/row(0)
        a(j - i:j - i + 2*width, i) = a(j - i:j - i + 2*width, i) - factor*row
        x(i) = x(i) - factor*x(j)
      end do
    end do

    do j = size(x), 1, -1
      last = min(2*width, size(x) - j)
      x(j) = (x(j) - sum(a(1:last, j)*x(j + 1:j + last)))/a(0, j)
    end do
  end subroutine solve_band

end module band_solver
