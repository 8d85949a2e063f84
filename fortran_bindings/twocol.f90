!> Two-column convection for Fortran 2008. All values are in cgs; twocol.h says more on each call.
!>
!>     type(twocol_envelope) :: envelope
!>     call envelope%create()
!>     call envelope%set("teff", 5600.0_real64)
!>     call envelope%relax()
!>     call envelope%write("cepheid.nc")
!>     call envelope%destroy()
!>
!> `stat` and `errmsg` work as in `allocate`: with `stat`, a failure sets it to a nonzero status and
!> explains itself in `errmsg`; without, it stops the program.
module twocol
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_f_pointer, c_funloc, c_int, &
                                         c_loc, c_null_char, c_null_funptr, c_null_ptr, c_ptr, &
                                         c_size_t, c_sizeof
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use twocol_c_interface, only: c_host, c_parameter_info, c_progress, c_result_info, copy_string, &
    twocol_advance, twocol_create, twocol_describe_parameter, twocol_describe_result, &
    twocol_destroy, twocol_fetch, twocol_fetch_text, twocol_find_result, twocol_get, &
    twocol_load_host, twocol_load_model, twocol_message, twocol_parameter_count, twocol_relax, &
    twocol_result_count, twocol_set, twocol_set_opacity_tables, twocol_set_progress_callback, &
    twocol_write, c_start_kokkos
  implicit none
  private

  public :: twocol_envelope, twocol_progress, twocol_progress_callback, twocol_parameter_names
  public :: twocol_start_kokkos

  !> The values of `stat`.
  integer, parameter, public :: twocol_ok = 0, twocol_not_converged = 1, twocol_bad_input = 2, &
                                twocol_file_error = 3, twocol_out_of_order = 4, &
                                twocol_out_of_memory = 5, twocol_internal_error = 6

  real(real64), parameter, public :: twocol_solar_mass = 1.3271244e26_real64/6.67430e-8_real64
  real(real64), parameter, public :: twocol_solar_radius = 6.957e10_real64
  real(real64), parameter, public :: twocol_solar_luminosity = 3.828e33_real64

  !> Holds the name of any parameter or result.
  integer, parameter, public :: twocol_name_length = 64

  !> A handle: assignment gives a second name to the same envelope, so destroy only one of them.
  type :: twocol_envelope
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy
    generic :: set => set_real, set_integer, set_logical
    generic :: get => get_real, get_integer, get_logical
    procedure :: set_opacity_tables, load_host, load_model
    procedure :: relax, advance
    procedure :: result_names, find_result
    generic :: fetch => fetch_array, fetch_scalar, fetch_text
    procedure :: write => write_file
    procedure, private :: set_real, set_integer, set_logical, get_real, get_integer, get_logical
    procedure, private :: fetch_array, fetch_scalar, fetch_text
  end type twocol_envelope

  type :: twocol_progress
    character(:), allocatable :: stage
    integer :: points, steps, newton_iterations
    real(real64) :: time, time_step       !< s
    real(real64) :: peak_convective_flux  !< in units of the base luminosity
  end type twocol_progress

  abstract interface
    !> Returning .false. ends the computation as unconverged.
    logical function twocol_progress_callback(progress)
      import :: twocol_progress
      implicit none
      type(twocol_progress), intent(in) :: progress
    end function twocol_progress_callback
  end interface

  type :: observer
    procedure(twocol_progress_callback), pointer, nopass :: callback
  end type observer

contains

  !> Starts afresh with the default parameters.
  subroutine create(self, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: status

    call self%destroy()
    status = twocol_create(self%handle)
    call report(self, status, stat, errmsg)
  end subroutine create

  subroutine destroy(self)
    class(twocol_envelope), intent(inout) :: self

    call twocol_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine destroy

  subroutine set_real(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    character(*), intent(in) :: name
    real(real64), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_set(self%handle, trim(name)//c_null_char, value), stat, errmsg)
  end subroutine set_real

  subroutine set_integer(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%set_real(name, real(value, real64), stat, errmsg)
  end subroutine set_integer

  subroutine set_logical(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    character(*), intent(in) :: name
    logical, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%set_integer(name, merge(1, 0, value), stat, errmsg)
  end subroutine set_logical

  subroutine get_real(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    value = 0
    call report(self, twocol_get(self%handle, trim(name)//c_null_char, value), stat, errmsg)
  end subroutine get_real

  subroutine get_integer(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(real64) :: number

    value = 0
    call self%get_real(name, number, stat, errmsg)
    if (abs(number) > huge(value) .or. abs(number - aint(number)) > 0) then
      call fail(twocol_bad_input, trim(name)//" does not fit an integer", stat, errmsg)
    else
      value = int(number)
    end if
  end subroutine get_integer

  subroutine get_logical(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: name
    logical, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: number

    call self%get_integer(name, number, stat, errmsg)
    value = number /= 0
  end subroutine get_logical

  function twocol_parameter_names() result(names)
    character(twocol_name_length), allocatable :: names(:)
    character(:), allocatable :: name
    type(c_parameter_info) :: info
    integer :: i

    allocate (names(twocol_parameter_count()))
    info%size = c_sizeof(info)
    do i = 1, size(names)
      if (twocol_describe_parameter(i - 1, info) /= twocol_ok) exit
      call copy_string(info%name, name)
      names(i) = name
    end do
  end function twocol_parameter_names

  !> Files or folders. An empty array returns to the built-in formula.
  subroutine set_opacity_tables(self, paths, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    character(*), intent(in) :: paths(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), target :: letters(len(paths) + 1, size(paths))
    type(c_ptr) :: pointers(size(paths))
    integer :: i

    do i = 1, size(paths)
      letters(:len_trim(paths(i)) + 1, i) = transfer(trim(paths(i))//c_null_char, [c_null_char])
      pointers(i) = c_loc(letters(1, i))
    end do
    call report(self, twocol_set_opacity_tables(self%handle, pointers, size(paths)), stat, errmsg)
  end subroutine set_opacity_tables

  !> The arrays hold values at the same points, running inward or outward; `mass` is enclosed.
  subroutine load_host(self, total_mass, surface_luminosity, photosphere_radius, radius, mass, &
                       density, temperature, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    real(real64), intent(in) :: total_mass, surface_luminosity, photosphere_radius
    real(real64), intent(in) :: radius(:), mass(:), density(:), temperature(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(real64), allocatable, target :: columns(:, :)
    type(c_host) :: host
    integer :: n

    n = size(radius)
    if (n == 0 .or. any([size(mass), size(density), size(temperature)] /= n)) then
      call fail(twocol_bad_input, "radius, mass, density and temperature must have one size, "// &
                "above zero", stat, errmsg)
      return
    end if
    allocate (columns(n, 4))  ! contiguous, whatever the host's strides
    columns(:, 1) = radius
    columns(:, 2) = mass
    columns(:, 3) = density
    columns(:, 4) = temperature
    host = c_host(c_sizeof(host), int(n, c_size_t), 0_c_size_t, total_mass, surface_luminosity, &
                  photosphere_radius, radius=c_loc(columns(1, 1)), mass=c_loc(columns(1, 2)), &
                  density=c_loc(columns(1, 3)), temperature=c_loc(columns(1, 4)), &
                  velocity=c_null_ptr, luminosity=c_null_ptr, x=c_null_ptr, z=c_null_ptr)
    call report(self, twocol_load_host(self%handle, host), stat, errmsg)
  end subroutine load_host

  subroutine load_model(self, path, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_load_model(self%handle, trim(path)//c_null_char), stat, errmsg)
  end subroutine load_model

  subroutine relax(self, progress, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    procedure(twocol_progress_callback), optional :: progress
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(observer), target :: watcher
    integer :: status

    status = observe(self, watcher, progress)
    if (status == twocol_ok) status = twocol_relax(self%handle)
    call report(self, status, stat, errmsg)
  end subroutine relax

  subroutine advance(self, duration, progress, stat, errmsg)
    class(twocol_envelope), intent(inout) :: self
    real(real64), intent(in) :: duration  !< s
    procedure(twocol_progress_callback), optional :: progress
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(observer), target :: watcher
    integer :: status

    status = observe(self, watcher, progress)
    if (status == twocol_ok) status = twocol_advance(self%handle, duration)
    call report(self, status, stat, errmsg)
  end subroutine advance

  !> Empty before the first load or relax.
  function result_names(self) result(names)
    class(twocol_envelope), intent(in) :: self
    character(twocol_name_length), allocatable :: names(:)
    character(:), allocatable :: name
    type(c_result_info) :: info
    integer :: i, n

    n = 0
    if (twocol_result_count(self%handle, n) /= twocol_ok) n = 0
    allocate (names(n))
    info%size = c_sizeof(info)
    do i = 1, n
      if (twocol_describe_result(self%handle, i - 1, info) /= twocol_ok) exit
      call copy_string(info%name, name)
      names(i) = name
    end do
  end function result_names

  subroutine find_result(self, name, length, units, long_name, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: name
    integer, intent(out), optional :: length
    character(:), allocatable, intent(out), optional :: units, long_name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_result_info) :: info

    info%size = c_sizeof(info)
    call report(self, twocol_find_result(self%handle, trim(name)//c_null_char, info), stat, errmsg)
    if (present(length)) length = int(info%length)
    if (.not. c_associated(info%name)) return
    if (present(units)) call copy_string(info%units, units)
    if (present(long_name)) call copy_string(info%long_name, long_name)
  end subroutine find_result

  !> `values` must have the length that find_result gives, and runs outward from the base.
  subroutine fetch_array(self, name, values, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: status

    status = twocol_fetch(self%handle, trim(name)//c_null_char, values, size(values, kind=c_size_t))
    call report(self, status, stat, errmsg)
  end subroutine fetch_array

  subroutine fetch_scalar(self, name, value, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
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
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: source

    text = ""
    source = c_null_ptr
    call report(self, twocol_fetch_text(self%handle, trim(name)//c_null_char, source), stat, errmsg)
    if (c_associated(source)) call copy_string(source, text)
  end subroutine fetch_text

  subroutine write_file(self, path, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_write(self%handle, trim(path)//c_null_char), stat, errmsg)
  end subroutine write_file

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
      call fail(status, "cannot start Kokkos: check the KOKKOS_* variables", stat, errmsg)
    end if
  end subroutine twocol_start_kokkos

  !> Routes the next computation's progress to `callback`, or to nowhere.
  integer function observe(self, watcher, callback) result(status)
    class(twocol_envelope), intent(inout) :: self
    type(observer), intent(out), target :: watcher
    procedure(twocol_progress_callback), optional :: callback

    if (present(callback)) then
      watcher%callback => callback
      status = twocol_set_progress_callback(self%handle, c_funloc(relay), c_loc(watcher))
    else
      status = twocol_set_progress_callback(self%handle, c_null_funptr, c_null_ptr)
    end if
  end function observe

  integer(c_int) function relay(now, user_data) bind(c, name="twocol_fortran_relay")
    type(c_progress), intent(in) :: now
    type(c_ptr), value :: user_data
    type(observer), pointer :: watcher
    type(twocol_progress) :: progress

    progress = twocol_progress("", now%points, now%steps, now%newton_iterations, now%time, &
                               now%time_step, now%peak_convective_flux)
    call copy_string(now%stage, progress%stage)
    call c_f_pointer(user_data, watcher)
    relay = merge(0, 1, watcher%callback(progress))
  end function relay

  subroutine report(self, status, stat, errmsg)
    class(twocol_envelope), intent(in) :: self
    integer, intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: message

    if (present(stat)) stat = status
    if (status == twocol_ok) return
    call copy_string(twocol_message(self%handle), message)
    call fail(status, message, stat, errmsg)
  end subroutine report

  subroutine fail(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (.not. present(stat)) then
      write (error_unit, "(2a)") "twocol: ", message
      flush (error_unit)
      error stop 1
    end if
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine fail

end module twocol
