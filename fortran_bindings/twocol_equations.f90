!> The equations, for drivers that solve them themselves. A step from the committed state solves
!> residual(unknowns) = 0. Both have the shape (twocol_block_size, faces), and run outward.
module twocol_equations
  use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_loc, c_null_ptr, c_ptr, c_size_t
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_fetch_unknowns, twocol_linearise, twocol_try_unknowns, &
    c_unknown_name, c_equation_name
  use twocol_c_structs, only: copy_string, to_c
  use twocol_types, only: twocol_bad_input, twocol_block_bands, twocol_block_size, &
    twocol_name_length, twocol_ok
  use twocol_handle, only: fail, report
  use twocol_checkpoints, only: with_checkpoints
  implicit none
  private

  public :: with_equations, twocol_equation_name, twocol_unknown_name

  type, abstract, extends(with_checkpoints) :: with_equations
  contains
    procedure :: fetch_unknowns, linearise, try_unknowns
  end type with_equations

  character(*), parameter :: wrong_rows = "unknowns must have twocol_block_size rows"

contains

  !> `index` counts from 1; blank beyond twocol_block_size.
  character(twocol_name_length) function twocol_unknown_name(index) result(name)
    integer, intent(in) :: index

    name = name_at(c_unknown_name(to_c(max(index, 0) - 1)))
  end function twocol_unknown_name

  !> `index` counts from 1; blank beyond twocol_block_size.
  character(twocol_name_length) function twocol_equation_name(index) result(name)
    integer, intent(in) :: index

    name = name_at(c_equation_name(to_c(max(index, 0) - 1)))
  end function twocol_equation_name

  character(twocol_name_length) function name_at(address) result(name)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text

    name = ""
    if (.not. c_associated(address)) return
    call copy_string(address, text)
    name = text
  end function name_at

  subroutine fetch_unknowns(self, unknowns, stat, errmsg)
    class(with_equations), intent(in) :: self
    real(real64), intent(inout) :: unknowns(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (size(unknowns, 1) /= twocol_block_size) then
      call fail(twocol_bad_input, wrong_rows, stat, errmsg)
    else
      call report(self, twocol_fetch_unknowns(self%live(), unknowns, zones(unknowns)), stat, errmsg)
    end if
  end subroutine fetch_unknowns

  !> jacobian(equation, unknown, band, zone) is the derivative by the unknowns of zone + band - 3,
  !> so each block suits matmul. An infinite `duration` gives the stationary equations.
  subroutine linearise(self, duration, unknowns, residual, jacobian, stat, errmsg)
    class(with_equations), intent(in) :: self
    real(real64), intent(in) :: duration, unknowns(:, :)
    real(real64), intent(inout) :: residual(:, :)
    real(real64), intent(inout), optional :: jacobian(:, :, :, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(real64), allocatable, target :: by_rows(:, :, :, :)
    type(c_ptr) :: address
    logical :: fits
    integer :: blocks(4)
    integer(c_int) :: status

    blocks = [twocol_block_size, twocol_block_size, twocol_block_bands, size(unknowns, 2)]
    fits = size(unknowns, 1) == twocol_block_size .and. all(shape(residual) == shape(unknowns))
    if (present(jacobian)) fits = fits .and. all(shape(jacobian) == blocks)
    if (.not. fits) then
      call fail(twocol_bad_input, "unknowns and residual must have the shape (13, faces), and "// &
                "jacobian (13, 13, 5, faces)", stat, errmsg)
      return
    end if
    address = c_null_ptr
    if (present(jacobian) .and. blocks(4) > 0) then
      allocate (by_rows, mold=jacobian)
      address = c_loc(by_rows)
    end if
    status = twocol_linearise(self%live(), duration, unknowns, zones(unknowns), residual, address)
    if (status == twocol_ok .and. allocated(by_rows)) then
      jacobian = reshape(by_rows, blocks, order=[2, 1, 3, 4])
    end if
    call report(self, status, stat, errmsg)
  end subroutine linearise

  !> Makes the driver's solution the trial, if it solves the equations.
  subroutine try_unknowns(self, duration, unknowns, stat, errmsg)
    class(with_equations), intent(inout) :: self
    real(real64), intent(in) :: duration, unknowns(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (size(unknowns, 1) /= twocol_block_size) then
      call fail(twocol_bad_input, wrong_rows, stat, errmsg)
    else
      call report(self, twocol_try_unknowns(self%live(), duration, unknowns, zones(unknowns)), &
                  stat, errmsg)
    end if
  end subroutine try_unknowns

  pure integer(c_size_t) function zones(unknowns)
    real(real64), intent(in) :: unknowns(:, :)

    zones = size(unknowns, 2, kind=c_size_t)
  end function zones

end module twocol_equations
