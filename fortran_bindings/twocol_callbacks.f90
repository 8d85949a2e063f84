!> The host's gas, opacity, progress display and log. Without `callback`, a setter removes it.
module twocol_callbacks
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_funloc, c_funptr, c_int, &
    c_loc, c_null_funptr, c_null_ptr, c_ptr, c_sizeof
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_set_gas_callback, twocol_set_opacity_callback, &
    twocol_evaluate_matter, twocol_set_progress_callback, twocol_set_log_callback
  use twocol_c_structs, only: c_matter, c_progress, copy_string, to_c
  use twocol_types, only: twocol_bad_input, twocol_log_callback, twocol_matter, &
    twocol_matter_callback, twocol_progress, twocol_progress_callback
  use twocol_handle, only: fail, remember, report, callback_link
  use twocol_parameters, only: with_parameters
  implicit none
  private

  public :: with_callbacks

  type, abstract, extends(with_parameters) :: with_callbacks
  contains
    procedure :: set_gas_callback, set_opacity_callback, evaluate_matter
    procedure :: set_progress_callback, set_log_callback
  end type with_callbacks

  type :: c_callback
    type(c_funptr) :: relay
    type(c_ptr) :: link  !< the relay's user data
  end type c_callback

contains

  !> `includes_radiation`, false if absent, says whether the gas's pressure, energy and entropy
  !> include black-body radiation, as MESA's do.
  subroutine set_gas_callback(self, callback, includes_radiation, stat, errmsg)
    class(with_callbacks), intent(inout) :: self
    class(twocol_matter_callback), intent(inout), target, optional :: callback
    logical, intent(in), optional :: includes_radiation
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_callback) :: c
    integer(c_int) :: radiation

    c = relayed(self, matter=callback)
    radiation = 0
    if (present(includes_radiation)) radiation = merge(1_c_int, 0_c_int, includes_radiation)
    call report(self, twocol_set_gas_callback(self%live(), c%relay, radiation, c%link), &
                stat, errmsg)
  end subroutine set_gas_callback

  !> Takes the place of the tables or the built-in formula.
  subroutine set_opacity_callback(self, callback, stat, errmsg)
    class(with_callbacks), intent(inout) :: self
    class(twocol_matter_callback), intent(inout), target, optional :: callback
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_callback) :: c

    c = relayed(self, matter=callback)
    call report(self, twocol_set_opacity_callback(self%live(), c%relay, c%link), stat, errmsg)
  end subroutine set_opacity_callback

  !> The callback must not use the envelope that is being computed.
  subroutine set_progress_callback(self, callback, stat, errmsg)
    class(with_callbacks), intent(inout) :: self
    class(twocol_progress_callback), intent(inout), target, optional :: callback
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_callback) :: c

    c = relayed(self, progress=callback)
    call report(self, twocol_set_progress_callback(self%live(), c%relay, c%link), stat, errmsg)
  end subroutine set_progress_callback

  !> Receives one line on each stage of a computation and on each setback.
  subroutine set_log_callback(self, callback, stat, errmsg)
    class(with_callbacks), intent(inout) :: self
    class(twocol_log_callback), intent(inout), target, optional :: callback
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_callback) :: c

    c = relayed(self, log=callback)
    call report(self, twocol_set_log_callback(self%live(), c%relay, c%link), stat, errmsg)
  end subroutine set_log_callback

  !> The gas and opacity that the envelope uses, with radiation. Give density and temperature, and
  !> x and z unless the parameters' serve. The other arrays are allocated here.
  subroutine evaluate_matter(self, cells, stat, errmsg)
    class(with_callbacks), intent(in) :: self
    type(twocol_matter), intent(inout), target :: cells
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_matter) :: batch
    logical :: fits
    integer :: n

    n = 0
    if (allocated(cells%density)) n = size(cells%density)
    fits = n > 0 .and. allocated(cells%temperature)
    if (fits) fits = size(cells%temperature) == n
    if (allocated(cells%x)) fits = fits .and. size(cells%x) == n
    if (allocated(cells%z)) fits = fits .and. size(cells%z) == n
    if (.not. fits) then
      call fail(twocol_bad_input, "density, temperature and any x and z must have one size, "// &
                "above zero", stat, errmsg)
      return
    end if
    call clear_outputs(cells, n)
    call set_to_zeros(cells%heat_capacity, n)
    call set_to_zeros(cells%nabla_ad, n)
    call set_to_zeros(cells%gamma1, n)
    call set_to_zeros(cells%mu, n)
    batch%size = c_sizeof(batch)
    batch%count = n
    batch%density = c_loc(cells%density)
    batch%temperature = c_loc(cells%temperature)
    batch%x = c_null_ptr
    batch%z = c_null_ptr
    if (allocated(cells%x)) batch%x = c_loc(cells%x)
    if (allocated(cells%z)) batch%z = c_loc(cells%z)
    batch%pressure = c_loc(cells%pressure)
    batch%dlnp_dlnrho = c_loc(cells%dlnp_dlnrho)
    batch%dlnp_dlnt = c_loc(cells%dlnp_dlnt)
    batch%energy = c_loc(cells%energy)
    batch%dlne_dlnrho = c_loc(cells%dlne_dlnrho)
    batch%dlne_dlnt = c_loc(cells%dlne_dlnt)
    batch%entropy = c_loc(cells%entropy)
    batch%opacity = c_loc(cells%opacity)
    batch%dlnkappa_dlnrho = c_loc(cells%dlnkappa_dlnrho)
    batch%dlnkappa_dlnt = c_loc(cells%dlnkappa_dlnt)
    batch%planck_opacity = c_loc(cells%planck_opacity)
    batch%dlnplanck_dlnrho = c_loc(cells%dlnplanck_dlnrho)
    batch%dlnplanck_dlnt = c_loc(cells%dlnplanck_dlnt)
    batch%heat_capacity = c_loc(cells%heat_capacity)
    batch%nabla_ad = c_loc(cells%nabla_ad)
    batch%gamma1 = c_loc(cells%gamma1)
    batch%mu = c_loc(cells%mu)
    call report(self, twocol_evaluate_matter(self%live(), batch), stat, errmsg)
  end subroutine evaluate_matter

  subroutine clear_outputs(cells, n)
    type(twocol_matter), intent(inout) :: cells
    integer, intent(in) :: n

    call set_to_zeros(cells%pressure, n)
    call set_to_zeros(cells%dlnp_dlnrho, n)
    call set_to_zeros(cells%dlnp_dlnt, n)
    call set_to_zeros(cells%energy, n)
    call set_to_zeros(cells%dlne_dlnrho, n)
    call set_to_zeros(cells%dlne_dlnt, n)
    call set_to_zeros(cells%entropy, n)
    call set_to_zeros(cells%opacity, n)
    call set_to_zeros(cells%dlnkappa_dlnrho, n)
    call set_to_zeros(cells%dlnkappa_dlnt, n)
    call set_to_zeros(cells%planck_opacity, n)
    call set_to_zeros(cells%dlnplanck_dlnrho, n)
    call set_to_zeros(cells%dlnplanck_dlnt, n)
  end subroutine clear_outputs

  !> An assignment would read the bounds of an array that is not allocated, in gfortran.
  subroutine set_to_zeros(array, n)
    real(real64), allocatable, intent(out) :: array(:)
    integer, intent(in) :: n

    allocate (array(n), source=0.0_real64)
  end subroutine set_to_zeros

  !> What C needs to reach the one callback that is present; null pointers if none is.
  type(c_callback) function relayed(self, matter, progress, log) result(c)
    class(with_callbacks), intent(inout) :: self
    class(twocol_matter_callback), intent(inout), target, optional :: matter
    class(twocol_progress_callback), intent(inout), target, optional :: progress
    class(twocol_log_callback), intent(inout), target, optional :: log
    type(callback_link) :: link

    c = c_callback(c_null_funptr, c_null_ptr)
    if (present(matter)) then
      c%relay = c_funloc(relay_matter)
      link%matter => matter
    else if (present(progress)) then
      c%relay = c_funloc(relay_progress)
      link%progress => progress
    else if (present(log)) then
      c%relay = c_funloc(relay_log)
      link%log => log
    end if
    if (c_associated(c%relay)) c%link = remember(self, link)
  end function relayed

  integer(c_int) function relay_matter(batch, user_data) result(status) &
    bind(c, name="twocol_fortran_relay_matter")
    type(c_matter), intent(in) :: batch
    type(c_ptr), value :: user_data
    type(callback_link), pointer :: link
    type(twocol_matter) :: cells
    integer :: stat

    call take(batch%density, cells%density)
    call take(batch%temperature, cells%temperature)
    call take(batch%x, cells%x)
    call take(batch%z, cells%z)
    call clear_outputs(cells, int(batch%count))
    call c_f_pointer(user_data, link)
    call link%matter%evaluate(cells, stat)
    status = to_c(stat)
    if (status /= 0) return
    call give(cells%pressure, batch%pressure)
    call give(cells%dlnp_dlnrho, batch%dlnp_dlnrho)
    call give(cells%dlnp_dlnt, batch%dlnp_dlnt)
    call give(cells%energy, batch%energy)
    call give(cells%dlne_dlnrho, batch%dlne_dlnrho)
    call give(cells%dlne_dlnt, batch%dlne_dlnt)
    call give(cells%entropy, batch%entropy)
    call give(cells%opacity, batch%opacity)
    call give(cells%dlnkappa_dlnrho, batch%dlnkappa_dlnrho)
    call give(cells%dlnkappa_dlnt, batch%dlnkappa_dlnt)
    call give(cells%planck_opacity, batch%planck_opacity)
    call give(cells%dlnplanck_dlnrho, batch%dlnplanck_dlnrho)
    call give(cells%dlnplanck_dlnt, batch%dlnplanck_dlnt)

  contains

    subroutine take(source, values)
      type(c_ptr), intent(in) :: source
      real(real64), allocatable, intent(out) :: values(:)
      real(real64), pointer :: theirs(:)

      call c_f_pointer(source, theirs, [batch%count])
      allocate (values, source=theirs)
    end subroutine take

    !> An array that the callback has resized ends the call.
    subroutine give(values, destination)
      real(real64), allocatable, intent(in) :: values(:)
      type(c_ptr), intent(in) :: destination
      real(real64), pointer :: theirs(:)

      if (.not. (c_associated(destination) .and. allocated(values))) return
      call c_f_pointer(destination, theirs, [batch%count])
      if (size(values) == size(theirs)) then
        theirs = values
      else
        status = -1_c_int
      end if
    end subroutine give

  end function relay_matter

  integer(c_int) function relay_progress(now, user_data) result(status) &
    bind(c, name="twocol_fortran_relay_progress")
    type(c_progress), intent(in) :: now
    type(c_ptr), value :: user_data
    type(callback_link), pointer :: link
    type(twocol_progress) :: progress
    integer :: stat

    progress = twocol_progress("", now%points, now%steps, now%newton_iterations, now%time, &
                               now%time_step, now%peak_convective_flux)
    call copy_string(now%stage, progress%stage)
    call c_f_pointer(user_data, link)
    call link%progress%observe(progress, stat)
    status = to_c(stat)
  end function relay_progress

  subroutine relay_log(line, user_data) bind(c, name="twocol_fortran_relay_log")
    type(c_ptr), value :: line, user_data
    type(callback_link), pointer :: link
    character(:), allocatable :: text

    call copy_string(line, text)
    call c_f_pointer(user_data, link)
    call link%log%log(text)
  end subroutine relay_log

end module twocol_callbacks
