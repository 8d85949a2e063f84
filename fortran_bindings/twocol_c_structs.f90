!> The structs, strings and integers of twocol.h as Fortran sees them.
module twocol_c_structs
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_int, c_loc, &
                                         c_null_char, c_null_ptr, c_ptr, c_size_t
  use twocol_types, only: twocol_response
  implicit none
  private

  public :: c_base, c_face, c_host, c_matter, c_parameter_info, c_progress, c_response, &
    c_result_info, c_warning, c_finding, c_column, c_cell, copy_string, point_to_strings, to_c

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

  type, bind(c) :: c_warning
    integer(c_size_t) :: size = 0
    type(c_ptr) :: name = c_null_ptr, text = c_null_ptr
  end type c_warning

  type, bind(c) :: c_finding
    integer(c_size_t) :: size = 0
    type(c_ptr) :: name = c_null_ptr, text = c_null_ptr
    real(c_double) :: value = 0
    integer(c_int) :: type = 0
  end type c_finding

  type, bind(c) :: c_column
    integer(c_size_t) :: size = 0
    type(c_ptr) :: heading = c_null_ptr, parameter = c_null_ptr, label = c_null_ptr
  end type c_column

  type, bind(c) :: c_cell
    integer(c_size_t) :: size = 0
    type(c_ptr) :: text = c_null_ptr
    real(c_double) :: value = 0
    integer(c_int) :: has_value = 0, line = 0
  end type c_cell

  type, bind(c) :: c_base
    integer(c_size_t) :: size
    real(c_double) :: mass, radius, velocity, luminosity
  end type c_base

  type, bind(c) :: c_response
    integer(c_size_t) :: size
    type(twocol_response) :: values
  end type c_response

  type, bind(c) :: c_face
    integer(c_size_t) :: size
    integer(c_int) :: inside
    real(c_double) :: values(12)  !< in the order of twocol_face
  end type c_face

  type, bind(c) :: c_matter
    integer(c_size_t) :: size, count
    type(c_ptr) :: density, temperature, x, z
    type(c_ptr) :: pressure, dlnp_dlnrho, dlnp_dlnt, energy, dlne_dlnrho, dlne_dlnt, entropy
    type(c_ptr) :: opacity, dlnkappa_dlnrho, dlnkappa_dlnt
    type(c_ptr) :: planck_opacity, dlnplanck_dlnrho, dlnplanck_dlnt
    type(c_ptr) :: heat_capacity, nabla_ad, gamma1, mu
  end type c_matter

  interface
    integer(c_size_t) function strlen(text) bind(c)
      import
      implicit none
      type(c_ptr), value :: text
    end function strlen
  end interface

contains

  !> A default integer may be wider than C's. One that does not fit must stay out of range, and not
  !> wrap round to a valid value.
  pure integer(c_int) function to_c(number)
    integer, intent(in) :: number
    integer, parameter :: largest = huge(0_c_int)

    to_c = int(max(-largest, min(number, largest)), c_int)
  end function to_c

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

  !> C's strings, without trailing blanks. `letters` holds them, and must be a target.
  subroutine point_to_strings(texts, letters, pointers)
    character(*), intent(in) :: texts(:)
    character(kind=c_char), allocatable, target, intent(out) :: letters(:, :)
    type(c_ptr), allocatable, intent(out) :: pointers(:)
    integer :: i

    allocate (letters(len(texts) + 1, size(texts)), pointers(size(texts)))
    do i = 1, size(texts)
      letters(:len_trim(texts(i)) + 1, i) = transfer(trim(texts(i))//c_null_char, [c_null_char])
      pointers(i) = c_loc(letters(1, i))
    end do
  end subroutine point_to_strings

end module twocol_c_structs
