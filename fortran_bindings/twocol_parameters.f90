!> Parameters by name.
module twocol_parameters
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_null_char, c_ptr, c_sizeof
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_set, twocol_get, twocol_set_opacity_tables, &
    twocol_set_gas_tables, c_describe_parameter, c_parameter_count, twocol_use_preset, &
    twocol_get_used, c_preset_name
  use twocol_c_structs, only: c_parameter_info, copy_string, point_to_strings, to_c
  use twocol_types, only: twocol_bad_input, twocol_name_length, twocol_ok, twocol_parameter_info
  use twocol_handle, only: envelope_handle, fail, report
  implicit none
  private

  public :: with_parameters, twocol_describe_parameter, twocol_parameter_count, &
            twocol_parameter_names, twocol_preset_name

  type, abstract, extends(envelope_handle) :: with_parameters
  contains
    generic :: set => set_real, set_integer, set_logical
    generic :: get => get_real, get_integer, get_logical
    procedure :: get_used, use_preset, set_opacity_tables, set_gas_tables
    procedure, private :: set_real, set_integer, set_logical, get_real, get_integer, get_logical
  end type with_parameters

contains

  subroutine set_real(self, name, value, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    character(*), intent(in) :: name
    real(real64), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_set(self%live(), trim(name)//c_null_char, value), stat, errmsg)
  end subroutine set_real

  subroutine set_integer(self, name, value, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%set_real(name, real(value, real64), stat, errmsg)
  end subroutine set_integer

  subroutine set_logical(self, name, value, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    character(*), intent(in) :: name
    logical, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%set_integer(name, merge(1, 0, value), stat, errmsg)
  end subroutine set_logical

  subroutine get_real(self, name, value, stat, errmsg)
    class(with_parameters), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    value = 0
    call report(self, twocol_get(self%live(), trim(name)//c_null_char, value), stat, errmsg)
  end subroutine get_real

  subroutine get_integer(self, name, value, stat, errmsg)
    class(with_parameters), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(real64) :: number

    value = 0
    call self%get_real(name, number, stat, errmsg)
    if (exponent(number) > digits(value) .or. abs(number - aint(number)) > 0) then
      call fail(twocol_bad_input, trim(name)//" does not fit an integer", stat, errmsg)
    else
      value = int(number)
    end if
  end subroutine get_integer

  subroutine get_logical(self, name, value, stat, errmsg)
    class(with_parameters), intent(in) :: self
    character(*), intent(in) :: name
    logical, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: number

    call self%get_integer(name, number, stat, errmsg)
    value = number /= 0
  end subroutine get_logical

  !> The value that the present results were made with, whatever has been set since.
  subroutine get_used(self, name, value, stat, errmsg)
    class(with_parameters), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    value = 0
    call report(self, twocol_get_used(self%live(), trim(name)//c_null_char, value), stat, errmsg)
  end subroutine get_used

  !> `index` counts from 1. Blank beyond the last.
  function twocol_preset_name(index) result(name)
    integer, intent(in) :: index
    character(twocol_name_length) :: name
    character(:), allocatable :: text
    type(c_ptr) :: source

    name = ""
    source = c_preset_name(to_c(max(index, 0) - 1))
    if (.not. c_associated(source)) return
    call copy_string(source, text)
    name = text
  end function twocol_preset_name

  !> "calibrated-0.3" suits real stars, and "paper" names the defaults.
  subroutine use_preset(self, name, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_use_preset(self%live(), trim(name)//c_null_char), stat, errmsg)
  end subroutine use_preset

  !> Files or folders. An empty array returns to the built-in formula.
  subroutine set_opacity_tables(self, paths, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    character(*), intent(in) :: paths(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call set_tables(self, twocol_set_opacity_tables, paths, stat, errmsg)
  end subroutine set_opacity_tables

  !> OPAL 2005 tables, as files or folders. An empty array returns to the built-in gas.
  subroutine set_gas_tables(self, paths, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    character(*), intent(in) :: paths(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call set_tables(self, twocol_set_gas_tables, paths, stat, errmsg)
  end subroutine set_gas_tables

  subroutine set_tables(self, setter, paths, stat, errmsg)
    class(with_parameters), intent(inout) :: self
    procedure(twocol_set_gas_tables) :: setter
    character(*), intent(in) :: paths(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), allocatable, target :: letters(:, :)
    type(c_ptr), allocatable :: pointers(:)

    call point_to_strings(paths, letters, pointers)
    call report(self, setter(self%live(), pointers, to_c(size(paths))), stat, errmsg)
  end subroutine set_tables

  integer function twocol_parameter_count()
    twocol_parameter_count = c_parameter_count()
  end function twocol_parameter_count

  !> `index` counts from 1.
  subroutine twocol_describe_parameter(index, info, stat, errmsg)
    integer, intent(in) :: index
    type(twocol_parameter_info), intent(out) :: info
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_parameter_info) :: given

    given%size = c_sizeof(given)
    if (c_describe_parameter(to_c(max(index, 0) - 1), given) /= twocol_ok) then
      call fail(twocol_bad_input, "index must lie between 1 and the parameter count", stat, errmsg)
      return
    end if
    if (present(stat)) stat = twocol_ok
    call copy_string(given%name, info%name)
    call copy_string(given%meaning, info%meaning)
    call copy_string(given%units, info%units)
    call copy_string(given%command_units, info%command_units)
    info%command_in_cgs = given%command_in_cgs
    info%default_value = given%default_value
    info%minimum = given%minimum
    info%maximum = given%maximum
    info%excludes_ends = given%excludes_ends /= 0
    info%type = given%type
  end subroutine twocol_describe_parameter

  function twocol_parameter_names() result(names)
    character(twocol_name_length), allocatable :: names(:)
    type(twocol_parameter_info) :: info
    integer :: i

    allocate (names(twocol_parameter_count()))
    do i = 1, size(names)
      call twocol_describe_parameter(i, info)
      names(i) = info%name
    end do
  end function twocol_parameter_names

end module twocol_parameters
