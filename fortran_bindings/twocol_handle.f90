!> The life of a handle, and how failures reach the caller. Each further topic is a module that
!> extends the type with its procedures, up to twocol_envelope.
module twocol_handle
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int, c_int64_t, c_loc, &
    c_null_ptr, c_ptr
  use, intrinsic :: iso_fortran_env, only: error_unit
  use twocol_c_interface, only: twocol_create, twocol_destroy, twocol_message, c_version, &
    c_start_kokkos, twocol_life_counter
  use twocol_c_structs, only: copy_string
  use twocol_types, only: twocol_log_callback, twocol_matter_callback, twocol_name_length, &
    twocol_ok, twocol_progress_callback
  implicit none
  private

  public :: callback_link, envelope_handle, fail, remember, report, twocol_start_kokkos, &
            twocol_version

  !> Gives a polymorphic callback an address that C can carry.
  type :: callback_link
    class(twocol_matter_callback), pointer :: matter => null()
    class(twocol_progress_callback), pointer :: progress => null()
    class(twocol_log_callback), pointer :: log => null()
    type(callback_link), pointer :: next => null()
  end type callback_link

  type, abstract :: envelope_handle
    type(c_ptr) :: handle = c_null_ptr  !< the twocol_envelope* of C
    type(callback_link), pointer, private :: links => null()
    ! Assignment copies these unseen. The counter outlives the envelope, and moves on when it ends.
    integer(c_int64_t), pointer, private :: life => null()
    integer(c_int64_t), private :: born = 0
    type(c_ptr), private :: maker = c_null_ptr  !< where the variable lies that created it
  contains
    procedure :: create, destroy, live, message
  end type envelope_handle

contains

  function twocol_version() result(version)
    character(twocol_name_length) :: version
    character(:), allocatable :: text

    call copy_string(c_version(), text)
    version = text
  end function twocol_version

  !> Lets the equations be assembled on threads, and says how many are available.
  subroutine twocol_start_kokkos(threads, stat, errmsg)
    integer, intent(out), optional :: threads, stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int) :: available, status

    available = 1
    status = c_start_kokkos(available)
    if (present(threads)) threads = available
    if (present(stat)) stat = status
    if (status /= twocol_ok) then
      call fail(int(status), "cannot start Kokkos: check the KOKKOS_* variables", stat, errmsg)
    end if
  end subroutine twocol_start_kokkos

  !> Starts afresh with the default parameters. An envelope that was only assigned to this variable
  !> lives on under its other name.
  subroutine create(self, stat, errmsg)
    class(envelope_handle), intent(inout), target :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int) :: status

    if (associated(self%life)) then
      if (.not. c_associated(self%maker, c_loc(self%born))) call forget(self)
    end if
    call self%destroy()
    status = twocol_create(self%handle)
    if (status == twocol_ok) then
      allocate (self%links)
      call c_f_pointer(twocol_life_counter(self%handle), self%life)
      self%born = self%life
      self%maker = c_loc(self%born)
    end if
    call report(self, status, stat, errmsg)
  end subroutine create

  !> Ends the envelope under all of its names.
  subroutine destroy(self)
    class(envelope_handle), intent(inout) :: self
    type(callback_link), pointer :: first

    if (has_ended(self)) call forget(self)
    call twocol_destroy(self%handle)
    do while (associated(self%links))
      first => self%links
      self%links => first%next
      deallocate (first)
    end do
    call forget(self)
  end subroutine destroy

  subroutine forget(self)
    class(envelope_handle), intent(inout) :: self

    self%handle = c_null_ptr
    nullify (self%links, self%life)
  end subroutine forget

  !> Whether it was destroyed under another name.
  logical function has_ended(self)
    class(envelope_handle), intent(in) :: self

    has_ended = associated(self%life)
    if (has_ended) has_ended = self%life /= self%born
  end function has_ended

  !> The handle, or null if the envelope has ended.
  type(c_ptr) function live(self)
    class(envelope_handle), intent(in) :: self

    live = self%handle
    if (has_ended(self)) live = c_null_ptr
  end function live

  !> Why the latest call to the library failed; empty if it did not.
  subroutine message(self, text)
    class(envelope_handle), intent(in) :: self
    character(:), allocatable, intent(out) :: text

    if (has_ended(self)) then
      text = "the envelope has been destroyed, or created anew, under another name"
    else
      call copy_string(twocol_message(self%handle), text)
    end if
  end subroutine message

  !> The address of a copy of `link` that lasts as long as the handle, because a state keeps the
  !> gas that it was computed with. The list starts with a blank, which copies of the handle share.
  type(c_ptr) function remember(self, link) result(address)
    class(envelope_handle), intent(inout) :: self
    type(callback_link), intent(in) :: link
    type(callback_link), pointer :: kept

    address = c_null_ptr
    if (has_ended(self) .or. .not. associated(self%links)) return
    allocate (kept, source=link)
    kept%next => self%links%next
    self%links%next => kept
    address = c_loc(kept)
  end function remember

  subroutine report(self, status, stat, errmsg)
    class(envelope_handle), intent(in) :: self
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: text

    if (present(stat)) stat = status
    if (status == twocol_ok) return
    call self%message(text)
    call fail(int(status), text, stat, errmsg)
  end subroutine report

  subroutine fail(status, text, stat, errmsg)
    integer, intent(in) :: status
    character(*), intent(in) :: text
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (.not. present(stat)) then
      write (error_unit, "(2a)") "twocol: ", text
      flush (error_unit)
      error stop 1
    end if
    stat = status
    if (present(errmsg)) errmsg = text
  end subroutine fail

end module twocol_handle
