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
  use twocol_equations, only: twocol_equation_name, twocol_unknown_name
  use twocol_handle, only: twocol_start_kokkos, twocol_version
  use twocol_parameters, only: twocol_describe_parameter, twocol_parameter_count, &
    twocol_parameter_names, twocol_preset_name
  use twocol_stars, only: with_stars
  use twocol_types, only: twocol_at_cell, twocol_at_cycle, twocol_at_face, twocol_at_mode, &
    twocol_at_mode_face, twocol_at_multiplier, twocol_at_phase, twocol_at_phase_face, &
    twocol_at_sample, twocol_at_scalar, twocol_bad_input, twocol_block_bands, twocol_block_size, &
    twocol_boolean, twocol_callback_error, twocol_face, twocol_file_error, twocol_integer, &
    twocol_internal_error, twocol_log_callback, twocol_matter, twocol_matter_callback, &
    twocol_name_length, twocol_no_cycle, twocol_not_converged, twocol_ok, twocol_out_of_memory, &
    twocol_out_of_order, twocol_parameter_info, twocol_progress, twocol_progress_callback, &
    twocol_real, twocol_response, twocol_solar_luminosity, twocol_solar_mass, &
    twocol_solar_radius, twocol_warning, twocol_finding, twocol_text, twocol_empty, twocol_column, &
    twocol_cell
  implicit none
  public
  private :: with_stars

  !> A handle: assignment gives a second name to the same envelope.
  !> Its procedures have the names of the C functions, and lie in one module for each topic:
  !> twocol_handle, _parameters, _callbacks, _coupling, _results, _checkpoints, _equations,
  !> _pulsation, _studies and _stars.
  type, extends(with_stars) :: twocol_envelope
  end type twocol_envelope

end module twocol
