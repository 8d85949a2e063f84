!> MESA's controls that need the layers which envelope coupling takes away.
module twocol_mesa_controls
  use star_def, only: keep_going, retry, star_info, t_solve_omega_mix, terminate
  implicit none
  private

  public :: refused_controls, is_cut, serves_binaries, verdict_on_rotation

  logical :: serves_binaries = .false.  !< set by attach_twocol_binary

contains

  !> Whether the model ends far below its photosphere.
  logical function is_cut(s)
    type(star_info), intent(in) :: s

    is_cut = s%tau_factor*s%tau_base > 1000
  end function is_cut

  !> On this try's mixing of angular momentum. MESA hands it to other_after_struct_burn_mix in an
  !> intent(out) argument, which an optimiser leaves undefined, so it is read from its traces.
  integer function verdict_on_rotation(s) result(verdict)
    type(star_info), intent(in) :: s
    character(*), parameter :: failures(4) = [character(16) :: "omega mix", "solve mix", &
                                              "torque_implicit", "angular momentum"]
    integer :: i

    verdict = keep_going
    if (.not. s%rotation_flag) return
    if (any([(index(s%retry_message, trim(failures(i))) > 0, i=1, size(failures))])) verdict = retry
    if (s%termination_code == t_solve_omega_mix) verdict = terminate
  end function verdict_on_rotation

  !> The names of those that are on, or nothing.
  function refused_controls(s) result(names)
    type(star_info), intent(in) :: s
    character(:), allocatable :: names
    logical :: has_wind, will_rotate

    names = ""
    call refuse(s%binary_id > 0 .and. .not. serves_binaries, &
                "a binary without attach_twocol_binary")
    call refuse(s%irradiation_flux > 0, "irradiation_flux")
    call refuse(s%do_starspots, "do_starspots")
    call refuse(s%use_zero_pgas_outer_bc, "use_zero_Pgas_outer_BC")
    call refuse(s%use_fixed_psurf_outer_bc, "use_fixed_Psurf_outer_BC")
    call refuse(s%use_fixed_vsurf_outer_bc, "use_fixed_vsurf_outer_BC")
    call refuse(s%use_compression_outer_bc, "use_compression_outer_BC")
    call refuse(s%job%adjust_tau_factor_to_surf_density, "adjust_tau_factor_to_surf_density")
    call refuse(max(s%job%set_tau_factor_after_core_he_burn, &
                    s%job%set_tau_factor_after_core_c_burn, &
                    s%job%relax_tau_factor_after_core_he_burn, &
                    s%job%relax_tau_factor_after_core_c_burn) > 0, "*_tau_factor_after_core_*")
    call refuse(s%job%remove_surface_by_density > 0, "remove_surface_by_density")
    call refuse((s%write_pulse_data_with_profile .or. s%job%save_pulse_data_when_terminate .or. &
                 s%job%save_pulse_data_for_model_number >= 0) .and. &
                all(s%pulse_data_format /= ["GYRE ", "gyre ", "FGONG", "fgong"]), &
                "a pulse_data_format other than GYRE or FGONG")

    has_wind = s%hot_wind_scheme//s%cool_wind_rgb_scheme//s%cool_wind_agb_scheme /= "" .or. &
               s%use_other_wind .or. s%mass_change < 0 .or. s%min_wind > 0
    call refuse(s%super_eddington_scaling_factor > 0, "super_eddington_scaling_factor")
    call refuse(has_wind .and. s%super_eddington_wind_max_boost > 1, &
                "super_eddington_wind_max_boost")
    call refuse(s%rlo_scaling_factor > 0, "rlo_scaling_factor")

    will_rotate = s%rotation_flag .or. s%job%set_near_zams_omega_steps > 0 .or. &
                  s%job%near_zams_relax_omega
    call refuse(will_rotate .and. has_wind .and. s%mdot_omega_power > 0, &
                "mdot_omega_power above 0, with rotation and a wind")
    call refuse(will_rotate .and. s%max_mdot_redo_cnt > 0, "max_mdot_redo_cnt, with rotation")
    call refuse(s%job%set_near_zams_surface_rotation_v_steps > 0 .or. &
                s%job%near_zams_relax_initial_surface_rotation_v .or. &
                s%job%set_surf_rotation_v_step_limit > s%model_number, &
                "a surface_rotation_v that is set after the start")
    call refuse(s%job%set_near_zams_omega_div_omega_crit_steps > 0 .or. &
                s%job%near_zams_relax_omega_div_omega_crit .or. &
                s%job%set_omega_div_omega_crit_step_limit > s%model_number, &
                "an omega_div_omega_crit that is set after the start")
  contains
    subroutine refuse(is_on, name)
      logical, intent(in) :: is_on
      character(*), intent(in) :: name

      if (is_on .and. names /= "") names = names//"; "
      if (is_on) names = names//name
    end subroutine refuse
  end function refused_controls

end module twocol_mesa_controls
