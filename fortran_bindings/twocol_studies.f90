!> Studies over whole stars. Each leaves findings, which last until the next study or table.
module twocol_studies
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_ptr, c_sizeof
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_structs, only: c_finding, copy_string, to_c
  use twocol_handle, only: fail, report
  use twocol_pulsation, only: pointer_to, with_pulsation
  use twocol_types, only: twocol_bad_input, twocol_finding, twocol_ok, twocol_text, twocol_warning
  implicit none
  private

  public :: with_studies

  integer, parameter :: is_warning = 5  !< TWOCOL_WARNING

  type, abstract, extends(with_pulsation) :: with_studies
  contains
    procedure :: find_edges, select_mode, tabulate, tabulate_cycle, sequence_place, summarise, &
      fetch_findings, fetch_finding
  end type with_studies

  interface
    integer(c_int) function twocol_find_edges(envelope, coolest, hottest) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), value :: coolest, hottest
    end function twocol_find_edges

    integer(c_int) function twocol_tabulate(envelope, modes, cycle) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: modes, cycle
    end function twocol_tabulate

    integer(c_int) function twocol_tabulate_cycle(envelope, modes, cycle_mode, neighbour) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope, neighbour
      integer(c_int), value :: modes, cycle_mode
    end function twocol_tabulate_cycle

    integer(c_int) function twocol_select_mode(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_select_mode

    integer(c_int) function twocol_sequence_place(envelope, place) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), intent(inout) :: place(4)
    end function twocol_sequence_place

    integer(c_int) function twocol_summarise(envelope, modes, cycle) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: modes, cycle
    end function twocol_summarise

    integer(c_int) function twocol_finding_count(envelope, count) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), intent(inout) :: count
    end function twocol_finding_count

    integer(c_int) function twocol_describe_finding(envelope, index, finding) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: index
      type(c_finding), intent(inout) :: finding
    end function twocol_describe_finding
  end interface

contains

  !> The edges of the instability strip, for this star at any Teff in a range. The state stays.
  subroutine find_edges(self, coolest, hottest, stat, errmsg)
    class(with_studies), intent(inout) :: self
    real(real64), intent(in) :: coolest, hottest  !< K
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_find_edges(self%live(), coolest, hottest), stat, errmsg)
  end subroutine find_edges

  !> Tells in which mode a stationary envelope would end, as the finding "outcome".
  subroutine select_mode(self, stat, errmsg)
    class(with_studies), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_select_mode(self%live()), stat, errmsg)
  end subroutine select_mode

  !> Computes the star's row in a grid. A star that fails has its diagnosis there.
  subroutine tabulate(self, modes, cycle, stat, errmsg)
    class(with_studies), intent(inout) :: self
    integer, intent(in) :: modes
    logical, intent(in) :: cycle
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_tabulate(self%live(), to_c(modes), to_c(merge(1, 0, cycle))), stat, &
                errmsg)
  end subroutine tabulate

  !> The same with the cycle of any mode, perhaps from that of a similar star.
  subroutine tabulate_cycle(self, modes, cycle_mode, neighbour, stat, errmsg)
    class(with_studies), intent(inout) :: self
    integer, intent(in) :: modes, cycle_mode
    class(with_pulsation), intent(in), optional :: neighbour
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_tabulate_cycle(self%live(), to_c(modes), to_c(cycle_mode), &
                                            pointer_to(neighbour)), stat, errmsg)
  end subroutine tabulate_cycle

  !> Coordinates of the star, in which a neighbour is of use up to a distance of 1.
  subroutine sequence_place(self, place, stat, errmsg)
    class(with_studies), intent(in) :: self
    real(real64), intent(out) :: place(4)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    place = 0
    call report(self, twocol_sequence_place(self%live(), place), stat, errmsg)
  end subroutine sequence_place

  !> The row for the present results, without computing.
  subroutine summarise(self, modes, cycle, stat, errmsg)
    class(with_studies), intent(inout) :: self
    integer, intent(in) :: modes
    logical, intent(in) :: cycle
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_summarise(self%live(), to_c(modes), to_c(merge(1, 0, cycle))), stat, &
                errmsg)
  end subroutine summarise

  subroutine fetch_findings(self, findings, warnings, stat, errmsg)
    class(with_studies), intent(in) :: self
    type(twocol_finding), allocatable, intent(out) :: findings(:)
    type(twocol_warning), allocatable, intent(out), optional :: warnings(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_finding), allocatable :: found(:)
    integer(c_int) :: total, i, status
    integer :: cells

    total = 0
    status = twocol_finding_count(self%live(), total)
    allocate (found(total))
    do i = 1, total
      found(i)%size = c_sizeof(found(i))
      if (status == twocol_ok) status = twocol_describe_finding(self%live(), i - 1_c_int, found(i))
    end do
    call report(self, status, stat, errmsg)
    if (status /= twocol_ok) total = 0

    cells = count(found(:total)%type /= is_warning)  ! the warnings come last
    allocate (findings(cells))
    if (present(warnings)) allocate (warnings(total - cells))
    do i = 1, total
      if (i <= cells) then
        call copy_string(found(i)%name, findings(i)%name)
        call copy_string(found(i)%text, findings(i)%text)
        findings(i)%value = found(i)%value
        findings(i)%type = found(i)%type
      else if (present(warnings)) then
        call copy_string(found(i)%name, warnings(i - cells)%name)
        call copy_string(found(i)%text, warnings(i - cells)%text)
      end if
    end do
  end subroutine fetch_findings

  !> One number. It fails if that cell is empty, as for an edge that was not found.
  subroutine fetch_finding(self, name, value, stat, errmsg)
    class(with_studies), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(twocol_finding), allocatable :: findings(:)
    integer :: i

    value = 0
    call self%fetch_findings(findings, stat=stat, errmsg=errmsg)
    do i = 1, size(findings)
      if (findings(i)%name /= name .or. findings(i)%type >= twocol_text) cycle
      value = findings(i)%value
      return
    end do
    call fail(twocol_bad_input, "no number has been found for "//trim(name), stat, errmsg)
  end subroutine fetch_finding

end module twocol_studies
