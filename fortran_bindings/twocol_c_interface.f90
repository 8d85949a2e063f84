!> The functions of twocol.h as Fortran sees them. Programs use the module twocol instead.
module twocol_c_interface
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int, c_int8_t, c_ptr, &
    c_size_t
  use twocol_c_structs, only: c_face, c_host, c_matter, c_parameter_info, c_progress, c_response, &
    c_result_info, c_warning
  implicit none
  private

  public :: twocol_find_cycle, twocol_life_counter, twocol_set_band_table, twocol_get_used, &
    twocol_host_length, c_preset_name
  public :: c_version, c_start_kokkos, twocol_create, twocol_destroy, twocol_message, &
    twocol_set, twocol_get, twocol_set_opacity_tables, twocol_set_gas_tables, c_parameter_count, &
    c_describe_parameter, twocol_set_gas_callback, twocol_set_opacity_callback, &
    twocol_evaluate_matter, twocol_load_host, twocol_load_model, twocol_set_base, &
    twocol_fetch_response, twocol_set_profile, twocol_set_progress_callback, &
    twocol_set_log_callback, twocol_relax, twocol_advance, twocol_try_relax, twocol_try_advance, &
    twocol_commit, twocol_rollback, twocol_result_count, twocol_describe_result, &
    twocol_find_result, twocol_fetch, twocol_fetch_on_host, twocol_look_up, twocol_fetch_text, &
    twocol_warning_count, twocol_describe_warning, &
    twocol_write, twocol_read, twocol_checkpoint_length, twocol_save, twocol_restore, &
    c_unknown_name, c_equation_name, twocol_fetch_unknowns, twocol_linearise, &
    twocol_try_unknowns, twocol_find_modes, twocol_kick, twocol_pulsate, &
    twocol_load_model_with, twocol_write_gyre, twocol_use_preset, twocol_set_interior, &
    twocol_load_interior, twocol_write_whole_star

  interface
    type(c_ptr) function c_version() bind(c, name="twocol_version")
      import
      implicit none
    end function c_version

    integer(c_int) function c_start_kokkos(threads) bind(c, name="twocol_start_kokkos")
      import
      implicit none
      integer(c_int), intent(inout) :: threads
    end function c_start_kokkos

    integer(c_int) function twocol_create(envelope) bind(c)
      import
      implicit none
      type(c_ptr), intent(inout) :: envelope
    end function twocol_create

    subroutine twocol_destroy(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end subroutine twocol_destroy

    type(c_ptr) function twocol_life_counter(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_life_counter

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

    integer(c_int) function twocol_set_gas_tables(envelope, paths, count) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_ptr), intent(in) :: paths(*)
      integer(c_int), value :: count
    end function twocol_set_gas_tables

    integer(c_int) function c_parameter_count() bind(c, name="twocol_parameter_count")
      import
      implicit none
    end function c_parameter_count

    integer(c_int) function c_describe_parameter(index, info) &
      bind(c, name="twocol_describe_parameter")
      import
      implicit none
      integer(c_int), value :: index
      type(c_parameter_info), intent(inout) :: info
    end function c_describe_parameter

    integer(c_int) function twocol_set_gas_callback(envelope, callback, includes_radiation, &
                                                    user_data) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_funptr), value :: callback
      integer(c_int), value :: includes_radiation
      type(c_ptr), value :: user_data
    end function twocol_set_gas_callback

    integer(c_int) function twocol_set_opacity_callback(envelope, callback, user_data) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_funptr), value :: callback
      type(c_ptr), value :: user_data
    end function twocol_set_opacity_callback

    integer(c_int) function twocol_evaluate_matter(envelope, cells) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_matter), intent(in) :: cells
    end function twocol_evaluate_matter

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

    integer(c_int) function twocol_load_model_with(envelope, path, x, z) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope, x, z
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_load_model_with

    integer(c_int) function twocol_set_base(envelope, base) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_ptr), value :: base
    end function twocol_set_base

    integer(c_int) function twocol_fetch_response(envelope, response) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_response), intent(inout) :: response
    end function twocol_fetch_response

    integer(c_int) function twocol_set_profile(envelope, host) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_ptr), value :: host
    end function twocol_set_profile

    integer(c_int) function twocol_set_progress_callback(envelope, callback, user_data) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_funptr), value :: callback
      type(c_ptr), value :: user_data
    end function twocol_set_progress_callback

    integer(c_int) function twocol_set_log_callback(envelope, callback, user_data) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_funptr), value :: callback
      type(c_ptr), value :: user_data
    end function twocol_set_log_callback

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

    integer(c_int) function twocol_try_relax(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_try_relax

    integer(c_int) function twocol_try_advance(envelope, duration) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), value :: duration
    end function twocol_try_advance

    integer(c_int) function twocol_commit(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_commit

    integer(c_int) function twocol_rollback(envelope) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
    end function twocol_rollback

    integer(c_int) function twocol_find_modes(envelope, count) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: count
    end function twocol_find_modes

    integer(c_int) function twocol_kick(envelope, mode, speed) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: mode
      real(c_double), value :: speed
    end function twocol_kick

    integer(c_int) function twocol_find_cycle(envelope, mode, neighbour) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope, neighbour
      integer(c_int), value :: mode
    end function twocol_find_cycle

    integer(c_int) function twocol_set_band_table(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_set_band_table

    integer(c_int) function twocol_pulsate(envelope, periods) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: periods
    end function twocol_pulsate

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

    integer(c_int) function twocol_warning_count(envelope, count) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), intent(inout) :: count
    end function twocol_warning_count

    integer(c_int) function twocol_describe_warning(envelope, index, warning) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int), value :: index
      type(c_warning), intent(inout) :: warning
    end function twocol_describe_warning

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

    integer(c_int) function twocol_fetch_on_host(envelope, name, values, length) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_size_t), value :: length
    end function twocol_fetch_on_host

    integer(c_int) function twocol_look_up(envelope, mass, face) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), value :: mass
      type(c_face), intent(inout) :: face
    end function twocol_look_up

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

    integer(c_int) function twocol_write_gyre(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_write_gyre

    integer(c_int) function twocol_set_interior(envelope, host) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      type(c_ptr), value :: host
    end function twocol_set_interior

    integer(c_int) function twocol_load_interior(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_load_interior

    integer(c_int) function twocol_write_whole_star(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_write_whole_star

    integer(c_int) function twocol_use_preset(envelope, name) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
    end function twocol_use_preset

    integer(c_int) function twocol_read(envelope, path) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: path(*)
    end function twocol_read

    integer(c_int) function twocol_checkpoint_length(envelope, length) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_size_t), intent(inout) :: length
    end function twocol_checkpoint_length

    integer(c_int) function twocol_save(envelope, bytes, length) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int8_t), intent(inout) :: bytes(*)
      integer(c_size_t), value :: length
    end function twocol_save

    integer(c_int) function twocol_restore(envelope, bytes, length) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      integer(c_int8_t), intent(in) :: bytes(*)
      integer(c_size_t), value :: length
    end function twocol_restore

    type(c_ptr) function c_unknown_name(index) bind(c, name="twocol_unknown_name")
      import
      implicit none
      integer(c_int), value :: index
    end function c_unknown_name

    type(c_ptr) function c_equation_name(index) bind(c, name="twocol_equation_name")
      import
      implicit none
      integer(c_int), value :: index
    end function c_equation_name

    integer(c_int) function twocol_fetch_unknowns(envelope, unknowns, zones) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), intent(inout) :: unknowns(*)
      integer(c_size_t), value :: zones
    end function twocol_fetch_unknowns

    integer(c_int) function twocol_linearise(envelope, duration, unknowns, zones, residual, &
                                             jacobian) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), value :: duration
      real(c_double), intent(in) :: unknowns(*)
      integer(c_size_t), value :: zones
      real(c_double), intent(inout) :: residual(*)
      type(c_ptr), value :: jacobian
    end function twocol_linearise

    integer(c_int) function twocol_try_unknowns(envelope, duration, unknowns, zones) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      real(c_double), value :: duration
      real(c_double), intent(in) :: unknowns(*)
      integer(c_size_t), value :: zones
    end function twocol_try_unknowns

    integer(c_int) function twocol_get_used(envelope, name, value) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(inout) :: value
    end function twocol_get_used

    integer(c_int) function twocol_host_length(envelope, name, length) bind(c)
      import
      implicit none
      type(c_ptr), value :: envelope
      character(kind=c_char), intent(in) :: name(*)
      integer(c_size_t), intent(inout) :: length
    end function twocol_host_length

    type(c_ptr) function c_preset_name(index) bind(c, name="twocol_preset_name")
      import
      implicit none
      integer(c_int), value :: index
    end function c_preset_name
  end interface

end module twocol_c_interface
