!> Shows MESA a photosphere that lies above its outermost zone.
module twocol_mesa_surface
  use const_def, only: dp, msun, pi, rsun
  use star_def, only: star_info, t_log_g_lower_limit, t_log_g_upper_limit
  implicit none
  private

  public :: mesa_surface, place_photosphere, restore_depth

  real(dp), parameter :: no_limit = 1e99_dp

  !> What MESA takes from zone 1, whatever its photosphere.
  type :: mesa_surface
    real(dp), private :: log_g_limits(2) = [-no_limit, no_limit]
    real(dp), private :: radius = 0, gravity = 0  ! of zone 1, while it shows the photosphere's
  contains
    procedure :: take_limits, reached_limit, show, hide
  end type mesa_surface

contains

  !> MESA derives Teff from its photosphere's radius, just before it uses it for winds, time steps
  !> and stopping, with no hook between. If tau_factor < 1 it finds that radius by interpolating r^3
  !> across zone 1, to the optical depth tau_base. A negative tau_base makes that an extrapolation,
  !> to any radius we choose, while the zones keep a positive depth.
  subroutine place_photosphere(s, radius)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: radius  !< cm, above zone 1
    real(dp) :: to_photosphere, depth

    associate (outer => s%r(1)*s%r(1)*s%r(1), inner => s%r(2)*s%r(2)*s%r(2))
      to_photosphere = s%dm(1)*s%opacity(1)/(4*pi*s%rmid(1)**2)*(radius**3 - outer)/(outer - inner)
    end associate
    depth = min(s%opacity(1)*s%peos(1)*s%r(1)**2/(s%cgrav(1)*s%m(1)), to_photosphere/2)
    s%tau_base = depth - to_photosphere
    s%tau_factor = depth/s%tau_base
  end subroutine place_photosphere

  !> Between steps the same depth is stated in the usual way, so that a saved model is ordinary.
  subroutine restore_depth(s)
    type(star_info), intent(inout) :: s

    s%tau_factor = s%tau_factor*s%tau_base*1.5_dp
    s%tau_base = 2.0_dp/3
  end subroutine restore_depth

  !> Moves the stopping conditions on radius and gravity from zone 1 to the photosphere.
  subroutine take_limits(self, s)
    class(mesa_surface), intent(inout) :: self
    type(star_info), intent(inout) :: s

    if (abs(s%log_rsurf_lower_limit) < 99) then
      s%photosphere_r_lower_limit = max(s%photosphere_r_lower_limit, 10**s%log_rsurf_lower_limit)
    end if
    if (abs(s%log_rsurf_upper_limit) < 99) then
      s%photosphere_r_upper_limit = min(s%photosphere_r_upper_limit, 10**s%log_rsurf_upper_limit)
    end if
    self%log_g_limits = [s%log_g_lower_limit, s%log_g_upper_limit]
    s%log_rsurf_lower_limit = -no_limit
    s%log_rsurf_upper_limit = no_limit
    s%log_g_lower_limit = -no_limit
    s%log_g_upper_limit = no_limit
  end subroutine take_limits

  !> Also corrects what the extrapolation makes of the photosphere's other properties.
  logical function reached_limit(self, s)
    class(mesa_surface), intent(in) :: self
    type(star_info), intent(inout) :: s

    s%photosphere_m = s%mstar/msun
    s%photosphere_t = s%teff
    s%photosphere_logg = log10(s%cgrav(1)*s%mstar/(s%photosphere_r*rsun)**2)
    s%log_surface_radius = log10(s%photosphere_r)
    reached_limit = .true.
    if (s%photosphere_logg <= self%log_g_limits(1)) then
      s%termination_code = t_log_g_lower_limit
    else if (s%photosphere_logg >= self%log_g_limits(2)) then
      s%termination_code = t_log_g_upper_limit
    else
      reached_limit = .false.
    end if
  end function reached_limit

  !> The history's radius and gravity are those of zone 1, so it lends them the photosphere's.
  subroutine show(self, s)
    class(mesa_surface), intent(inout) :: self
    type(star_info), intent(inout) :: s

    if (self%radius > 0) return
    self%radius = s%r(1)
    self%gravity = s%grav(1)
    s%r(1) = s%photosphere_r*rsun
    s%grav(1) = self%gravity*(self%radius/s%r(1))**2
  end subroutine show

  subroutine hide(self, s)
    class(mesa_surface), intent(inout) :: self
    type(star_info), intent(inout) :: s

    if (self%radius <= 0) return
    s%r(1) = self%radius
    s%grav(1) = self%gravity
    self%radius = 0
  end subroutine hide

end module twocol_mesa_surface
