!> Results of the latest load, relax, advance or trial.
module twocol_results
  use, intrinsic :: iso_c_binding, only: c_associated, c_int, c_null_char, c_null_ptr, c_ptr, &
    c_size_t, c_sizeof
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_fetch_response, twocol_result_count, &
    twocol_describe_result, twocol_find_result, twocol_fetch, twocol_fetch_on_host, &
    twocol_look_up, twocol_fetch_text, twocol_warning_count, twocol_describe_warning, &
    twocol_host_length
  use twocol_c_structs, only: c_face, c_response, c_result_info, c_warning, copy_string, to_c
  use twocol_types, only: twocol_bad_input, twocol_face, twocol_name_length, twocol_ok, &
    twocol_out_of_order, twocol_response, twocol_warning
  use twocol_handle, only: fail, report
  use twocol_coupling, only: with_coupling
  implicit none
  private

  public :: with_results

  type, abstract, extends(with_coupling) :: with_results
  contains
    procedure :: result_count, result_names, describe_result, find_result
    generic :: fetch => fetch_array, fetch_table, fetch_scalar, fetch_text
    procedure :: fetch_text, fetch_on_host, host_length, fetch_response, fetch_warnings, look_up
    procedure, private :: fetch_array, fetch_table, fetch_scalar
  end type with_results

contains

  !> 0 before the first load or relax.
  integer function result_count(self) result(n)
    class(with_results), intent(in) :: self
    integer(c_int) :: found

    found = 0
    if (twocol_result_count(self%live(), found) /= twocol_ok) found = 0
    n = found
  end function result_count

  function result_names(self) result(names)
    class(with_results), intent(in) :: self
    character(twocol_name_length), allocatable :: names(:)
    character(:), allocatable :: name
    integer :: i

    allocate (names(self%result_count()))
    do i = 1, size(names)
      call self%describe_result(i, name)
      names(i) = name
    end do
  end function result_names

  !> `index` counts from 1. find_result tells the rest.
  subroutine describe_result(self, index, name, stat, errmsg)
    class(with_results), intent(in) :: self
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_result_info) :: info
    integer(c_int) :: status

    name = ""
    info%size = c_sizeof(info)
    status = twocol_describe_result(self%live(), to_c(max(index, 0) - 1), info)
    if (status == twocol_bad_input .and. c_associated(self%live())) then
      call fail(twocol_bad_input, "index must lie between 1 and the result count", stat, errmsg)
    else
      call report(self, status, stat, errmsg)
    end if
    if (status == twocol_ok) call copy_string(info%name, name)
  end subroutine describe_result

  subroutine find_result(self, name, length, units, long_name, location, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out), optional :: length
    character(:), allocatable, intent(out), optional :: units, long_name
    integer, intent(out), optional :: location  !< such as twocol_at_face
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_result_info) :: info

    info%size = c_sizeof(info)
    call report(self, twocol_find_result(self%live(), trim(name)//c_null_char, info), stat, errmsg)
    if (present(length)) length = int(info%length)
    if (present(location)) location = info%location
    if (.not. c_associated(info%name)) return
    if (present(units)) call copy_string(info%units, units)
    if (present(long_name)) call copy_string(info%long_name, long_name)
  end subroutine find_result

  !> `values` must have the length that find_result gives, and runs outward from the base.
  subroutine fetch_array(self, name, values, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int) :: status

    status = twocol_fetch(self%live(), trim(name)//c_null_char, values, size(values, kind=c_size_t))
    call report(self, status, stat, errmsg)
  end subroutine fetch_array

  !> A result by face and mode, or by face and phase, as values(face, :).
  subroutine fetch_table(self, name, values, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(inout) :: values(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: faces, found
    integer(c_int) :: status

    call self%find_result("radius", length=faces, stat=found)
    if (found == twocol_ok .and. size(values, 1) /= faces) then
      call fail(twocol_bad_input, "a table's first index must run over the faces", stat, errmsg)
      return
    end if
    status = twocol_fetch(self%live(), trim(name)//c_null_char, values, size(values, kind=c_size_t))
    call report(self, status, stat, errmsg)
  end subroutine fetch_table

  subroutine fetch_scalar(self, name, value, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(real64) :: values(1)

    values = 0
    call self%fetch_array(name, values, stat, errmsg)
    value = values(1)
  end subroutine fetch_scalar

  subroutine fetch_text(self, name, text, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: source

    text = ""
    source = c_null_ptr
    call report(self, twocol_fetch_text(self%live(), trim(name)//c_null_char, source), stat, errmsg)
    if (c_associated(source)) call copy_string(source, text)
  end subroutine fetch_text

  !> On the mesh of the latest profile or loaded host, in its order. `values` has the size of its
  !> radius for a result on faces, and of its density for one in cells.
  subroutine fetch_on_host(self, name, values, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_fetch_on_host(self%live(), trim(name)//c_null_char, values, &
                                           size(values, kind=c_size_t)), stat, errmsg)
  end subroutine fetch_on_host

  !> The size that fetch_on_host needs.
  subroutine host_length(self, name, length, stat, errmsg)
    class(with_results), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out) :: length
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: found

    found = 0
    call report(self, twocol_host_length(self%live(), trim(name)//c_null_char, found), stat, errmsg)
    length = int(found)
  end subroutine host_length

  subroutine fetch_response(self, response, stat, errmsg)
    class(with_results), intent(in) :: self
    type(twocol_response), intent(out) :: response
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_response) :: answer

    answer%size = c_sizeof(answer)
    call report(self, twocol_fetch_response(self%live(), answer), stat, errmsg)
    response = answer%values
  end subroutine fetch_response

  !> None when the results can be trusted. A call that succeeded may still leave some.
  subroutine fetch_warnings(self, warnings, stat, errmsg)
    class(with_results), intent(in) :: self
    type(twocol_warning), allocatable, intent(out) :: warnings(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_warning) :: found
    integer(c_int) :: count, i, status

    count = 0
    status = twocol_warning_count(self%live(), count)
    allocate (warnings(count))
    found%size = c_sizeof(found)
    do i = 1, count
      status = twocol_describe_warning(self%live(), i - 1_c_int, found)
      if (status /= twocol_ok) exit
      call copy_string(found%name, warnings(i)%name)
      call copy_string(found%text, warnings(i)%text)
    end do
    call report(self, status, stat, errmsg)
  end subroutine fetch_warnings

  !> At the face that encloses `mass` grams. Any number of threads may look up at once, as long as
  !> no other call runs on the envelope.
  subroutine look_up(self, mass, face, stat, errmsg)
    class(with_results), intent(in) :: self
    real(real64), intent(in) :: mass
    type(twocol_face), intent(out) :: face
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_face) :: found
    integer :: status

    found%size = c_sizeof(found)
    status = twocol_look_up(self%live(), mass, found)
    select case (status)  ! the library sets no message here, since threads would share it
    case (twocol_ok)
      if (present(stat)) stat = status
      associate (v => found%values)
        face = twocol_face(found%inside /= 0, v(1), v(2), v(3), v(4), v(5), v(6), v(7), v(8), &
                           v(9), v(10), v(11), v(12))
      end associate
    case (twocol_bad_input)
      call fail(status, "look_up needs a created envelope and a finite mass >= 0", stat, errmsg)
    case (twocol_out_of_order)
      call fail(status, "look_up needs a state: load or relax first", stat, errmsg)
    case default
      call fail(status, "look_up could not compute the results; fetch tells why", stat, errmsg)
    end select
  end subroutine look_up

end module twocol_results
