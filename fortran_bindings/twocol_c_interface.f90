!> twocol.h as Fortran sees it. Programs use the module twocol instead.
module twocol_c_interface
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_funptr, c_int, &
                                         c_null_ptr, c_ptr, c_size_t
  implicit none
  private

  public :: c_host, c_parameter_info, c_progress, c_result_info, copy_string
  public :: twocol_advance, twocol_create, twocol_describe_parameter, twocol_describe_result, &
            twocol_destroy, twocol_fetch, twocol_fetch_text, twocol_find_result, twocol_get, &
            twocol_load_host, twocol_load_model, twocol_message, twocol_parameter_count, &
            twocol_relax, twocol_result_count, twocol_set, twocol_set_opacity_tables, &
            twocol_set_progress_callback, twocol_write
  public :: c_start_kokkos

  type, bind(c) :: c_host
    integer(c_size_t) :: size, points, cells
    real(c_double) :: total_mass, surface_luminosity, photosphere_radius
    type(c_ptr) :: radius, mass, density, temperature, velocity, luminosity, x, z
  end type c_host

  type, bind(c) :: c_parameter_info
    integer(c_size_t) :: size
    type(c_ptr) :: name, meaning, units, command_units
    real(c_double) :: command_in_cgs, default_value, minimum, maximum
    integer(c_int) :: excludes_ends, type
  end type c_parameter_info

  type, bind(c) :: c_progress
    integer(c_size_t) :: size
    type(c_ptr) :: stage
    integer(c_int) :: points, steps, newton_iterations
    real(c_double) :: time, time_step, peak_convective_flux
  end type c_progress

  type, bind(c) :: c_result_info
    integer(c_size_t) :: size = 0
    type(c_ptr) :: name = c_null_ptr, long_name = c_null_ptr, units = c_null_ptr
    integer(c_size_t) :: length = 0
    integer(c_int) :: location = 0
  end type c_result_info

  interface
    integer(c_int) function c_start_kokkos(threads) bind(c, name="twocol_start_kokkos")
      import
      implicit none
      integer(c_int), intent(inout) :: threads
    end function c_start_kokkos

    integer(c_int) function twocol_create(envelope) bind(c)
      import
      implicit none
      type(c_ptr), intent(out) :: envelope
    end function twocol_create

    subroutine twocol_destroy(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end subroutine twocol_destroy

    type(c_ptr) function twocol_message(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_message

    integer(c_int) function twocol_set(envelope, name, value) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function twocol_set

    integer(c_int) function twocol_get(envelope, name, value) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: value
    end function twocol_get

    integer(c_int) function twocol_set_opacity_tables(envelope, paths, count) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_ptr), intent(in) :: paths(*)
      integer(c_int), value :: count
    end function twocol_set_opacity_tables

    integer(c_int) function twocol_parameter_count() bind(c)
      import
      implicit none
    end function twocol_parameter_count

    integer(c_int) function twocol_describe_parameter(index, info) bind(c)
      import
      implicit none
      integer(c_int), value :: index
      type(c_parameter_info), intent(inout) :: info
    end function twocol_describe_parameter

    integer(c_int) function twocol_load_host(envelope, host) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_host), intent(in) :: host
    end function twocol_load_host

    integer(c_int) function twocol_load_model(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_load_model

    integer(c_int) function twocol_set_progress_callback(envelope, callback, user_data) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope, user_data
      type(c_funptr), value :: callback
    end function twocol_set_progress_callback

    integer(c_int) function twocol_relax(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_relax

    integer(c_int) function twocol_advance(envelope, duration) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), value :: duration
    end function twocol_advance

    integer(c_int) function twocol_result_count(envelope, count) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), intent(inout) :: count
    end function twocol_result_count

    integer(c_int) function twocol_describe_result(envelope, index, info) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: index
      type(c_result_info), intent(inout) :: info
    end function twocol_describe_result

    integer(c_int) function twocol_find_result(envelope, name, info) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      type(c_result_info), intent(inout) :: info
    end function twocol_find_result

    integer(c_int) function twocol_fetch(envelope, name, values, length) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: length
    end function twocol_fetch

    integer(c_int) function twocol_fetch_text(envelope, name, text) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(inout) :: text
    end function twocol_fetch_text

    integer(c_int) function twocol_write(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_write

    integer(c_size_t) function strlen(text) bind(c)
      import
      implicit none
      type(c_ptr), value :: text
    end function strlen
  end interface

contains

  ! A subroutine, because gfortran keeps the length of a function's string in a static variable,
  ! which threads would share.
  subroutine copy_string(source, text)
    type(c_ptr), intent(in) :: source
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i

    call c_f_pointer(source, letters, [strlen(source)])
    allocate (character(size(letters)) :: text)
    do i = 1, size(letters)
      text(i:i) = letters(i)
    end do
  end subroutine copy_string

end module twocol_c_interface
