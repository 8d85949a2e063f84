!> A table of stars, as `twocol grid` takes it. Rows and columns count from 1.
module twocol_stars
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char, c_ptr, c_sizeof
  use twocol_c_structs, only: c_cell, c_column, copy_string, point_to_strings, to_c
  use twocol_handle, only: fail, report
  use twocol_studies, only: with_studies
  use twocol_types, only: twocol_bad_input, twocol_cell, twocol_column, twocol_ok
  implicit none
  private

  public :: with_stars

  type, abstract, extends(with_studies) :: with_stars
  contains
    procedure :: read_stars, set_stars, describe_column, describe_cell, use_row
  end type with_stars

  interface
    integer(c_int) function twocol_read_stars(envelope, path, encoding, rows, columns) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*), encoding(*)
      integer(c_int), intent(inout) :: rows, columns
    end function twocol_read_stars

    integer(c_int) function twocol_set_stars(envelope, headings, cells, rows, columns) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_ptr), intent(in) :: headings(*), cells(*)
      integer(c_int), value :: rows, columns
    end function twocol_set_stars

    integer(c_int) function twocol_describe_column(envelope, index, column) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: index
      type(c_column), intent(inout) :: column
    end function twocol_describe_column

    integer(c_int) function twocol_describe_cell(envelope, row, column, cell) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: row, column
      type(c_cell), intent(inout) :: cell
    end function twocol_describe_cell

    integer(c_int) function twocol_use_row(envelope, row) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: row
    end function twocol_use_row
  end interface

contains

  !> The parameters that are set now apply to all its stars.
  subroutine read_stars(self, path, rows, columns, encoding, stat, errmsg)
    class(with_stars), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out) :: rows
    integer, intent(out), optional :: columns
    character(*), intent(in), optional :: encoding  !< of a file that is not Unicode
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: named
    integer(c_int) :: height, width

    named = ""
    if (present(encoding)) named = trim(encoding)
    height = 0
    width = 0
    call report(self, twocol_read_stars(self%live(), trim(path)//c_null_char, named//c_null_char, &
                                        height, width), stat, errmsg)
    rows = height
    if (present(columns)) columns = width
  end subroutine read_stars

  subroutine set_stars(self, headings, cells, stat, errmsg)
    class(with_stars), intent(inout) :: self
    character(*), intent(in) :: headings(:)
    character(*), intent(in) :: cells(:, :)  !< (column, row)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), allocatable, target :: heading_letters(:, :), cell_letters(:, :)
    type(c_ptr), allocatable :: to_headings(:), to_cells(:)

    if (size(cells, 1) /= size(headings)) then
      call fail(twocol_bad_input, "the cells' first index must run over the headings", stat, errmsg)
      return
    end if
    call point_to_strings(headings, heading_letters, to_headings)
    call point_to_strings(reshape(cells, [size(cells)]), cell_letters, to_cells)
    call report(self, twocol_set_stars(self%live(), to_headings, to_cells, to_c(size(cells, 2)), &
                                       to_c(size(headings))), stat, errmsg)
  end subroutine set_stars

  subroutine describe_column(self, index, column, stat, errmsg)
    class(with_stars), intent(in) :: self
    integer, intent(in) :: index
    type(twocol_column), intent(out) :: column
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_column) :: found
    integer(c_int) :: status

    found%size = c_sizeof(found)
    status = twocol_describe_column(self%live(), from_zero(index), found)
    call report(self, status, stat, errmsg)
    if (status /= twocol_ok) return
    call copy_string(found%heading, column%heading)
    call copy_string(found%parameter, column%parameter)
    call copy_string(found%label, column%label)
  end subroutine describe_column

  subroutine describe_cell(self, row, column, cell, stat, errmsg)
    class(with_stars), intent(in) :: self
    integer, intent(in) :: row, column
    type(twocol_cell), intent(out) :: cell
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_cell) :: found
    integer(c_int) :: status

    found%size = c_sizeof(found)
    status = twocol_describe_cell(self%live(), from_zero(row), from_zero(column), found)
    call report(self, status, stat, errmsg)
    if (status /= twocol_ok) return
    call copy_string(found%text, cell%text)
    cell%value = found%value
    cell%has_value = found%has_value /= 0
    cell%line = found%line
  end subroutine describe_cell

  !> Sets all parameters to those of this row's star.
  subroutine use_row(self, row, stat, errmsg)
    class(with_stars), intent(inout) :: self
    integer, intent(in) :: row
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_use_row(self%live(), from_zero(row)), stat, errmsg)
  end subroutine use_row

  pure integer(c_int) function from_zero(index)
    integer, intent(in) :: index

    from_zero = to_c(max(index, 0) - 1)
  end function from_zero

end module twocol_stars
