!> MESA's stopping conditions on the surface and on the mass, for a model that ends below both.
module twocol_mesa_limits
  use const_def, only: dp, msun
  use star_def, only: star_info, t_delta_nu_lower_limit, t_delta_nu_upper_limit, &
                      t_log_dsurf_lower_limit, t_log_dsurf_upper_limit, t_log_g_lower_limit, &
                      t_log_g_upper_limit, t_log_psurf_lower_limit, t_log_psurf_upper_limit, &
                      t_log_tsurf_lower_limit, t_log_tsurf_upper_limit
  use twocol_mesa_layers, only: layer
  implicit none
  private

  public :: surface_limits, lower_mass_limits

  real(dp), parameter :: no_limit = 1e99_dp

  !> Those that MESA would judge by zone 1: on log g, log T, log P, log rho and delta nu.
  type :: surface_limits
    real(dp), private :: lower(5) = -no_limit, upper(5) = no_limit
  contains
    procedure :: take, reached
  end type surface_limits

contains

  !> Takes over any that are set, and turns MESA's own off.
  subroutine take(self, s)
    class(surface_limits), intent(inout) :: self
    type(star_info), intent(inout) :: s

    if (abs(s%log_rsurf_lower_limit) < 99) then
      s%photosphere_r_lower_limit = max(s%photosphere_r_lower_limit, 10**s%log_rsurf_lower_limit)
    end if
    if (abs(s%log_rsurf_upper_limit) < 99) then
      s%photosphere_r_upper_limit = min(s%photosphere_r_upper_limit, 10**s%log_rsurf_upper_limit)
    end if
    s%log_rsurf_lower_limit = -no_limit
    s%log_rsurf_upper_limit = no_limit
    call move(1, s%log_g_lower_limit, s%log_g_upper_limit)
    call move(2, s%log_tsurf_lower_limit, s%log_tsurf_upper_limit)
    call move(3, s%log_psurf_lower_limit, s%log_psurf_upper_limit)
    call move(4, s%log_dsurf_lower_limit, s%log_dsurf_upper_limit)
    if (s%delta_nu_upper_limit <= 0) s%delta_nu_upper_limit = no_limit
    call move(5, s%delta_nu_lower_limit, s%delta_nu_upper_limit)
  contains
    subroutine move(i, lower, upper)
      integer, intent(in) :: i
      real(dp), intent(inout) :: lower, upper

      if (lower > -no_limit) self%lower(i) = lower
      if (upper < no_limit) self%upper(i) = upper
      lower = -no_limit
      upper = no_limit
    end subroutine move
  end subroutine take

  !> Sets MESA's termination code.
  logical function reached(self, s, photosphere)
    class(surface_limits), intent(in) :: self
    type(star_info), intent(inout) :: s
    type(layer), intent(in) :: photosphere
    integer, parameter :: codes(10) = [t_log_g_lower_limit, t_log_tsurf_lower_limit, &
      t_log_psurf_lower_limit, t_log_dsurf_lower_limit, t_delta_nu_lower_limit, &
      t_log_g_upper_limit, t_log_tsurf_upper_limit, t_log_psurf_upper_limit, &
      t_log_dsurf_upper_limit, t_delta_nu_upper_limit]
    real(dp) :: values(5)
    logical :: beyond(10)

    values = [s%photosphere_logg, log10([s%teff, photosphere%pressure, photosphere%density]), &
              s%delta_nu]
    beyond = [values <= self%lower, values >= self%upper]
    reached = any(beyond)
    if (reached) s%termination_code = codes(findloc(beyond, .true., dim=1))
  end function reached

  !> MESA compares these with the mass of its own zones, which have just lost this many grams.
  subroutine lower_mass_limits(s, mass)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: mass

    call lower(s%star_mass_min_limit)
    call lower(s%star_mass_max_limit)
    call lower(s%envelope_mass_limit)
    call lower(s%min_star_mass_for_loss)
    call lower(s%max_star_mass_for_gain)
    call lower(s%wind_h_envelope_limit)
  contains
    subroutine lower(limit)
      real(dp), intent(inout) :: limit

      if (limit > 0) limit = max(limit - mass/msun, tiny(limit))
    end subroutine lower
  end subroutine lower_mass_limits

end module twocol_mesa_limits
