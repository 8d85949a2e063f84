!> Shows MESA a photosphere that lies above its outermost zone.
module twocol_mesa_surface
  use const_def, only: clight, dp, lsun, msun, pi, rsun, secyer
  use star_def, only: star_info
  use twocol_mesa_layers, only: layer, sound_speed, travel_time
  implicit none
  private

  public :: lent_zone, place_photosphere, report_surface, restore_depth

  !> The history and the colours describe zone 1, so for one row it has the photosphere's values.
  type :: lent_zone
    logical, private :: is_shown = .false.
    real(dp), private :: own(11) = 0
  contains
    procedure :: show, hide
  end type lent_zone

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

  !> Corrects what MESA's report of a step has derived from zone 1, and from its own mass.
  subroutine report_surface(s, layers, mass)
    type(star_info), intent(inout) :: s
    type(layer), intent(in) :: layers(:)
    real(dp), intent(in) :: mass  !< of the whole star, g
    real(dp) :: radius, gravity

    radius = s%photosphere_r*rsun
    gravity = s%cgrav(1)*mass/radius**2
    s%star_mass = mass/msun
    s%photosphere_m = s%star_mass
    s%photosphere_t = s%teff
    s%photosphere_logg = log10(gravity)
    s%photosphere_csound = sound_speed(layers(1))
    s%photosphere_opacity = layers(1)%opacity
    s%photosphere_column_density = layers(1)%pressure/gravity
    s%log_surface_radius = log10(s%photosphere_r)
    s%dynamic_timescale = 2*pi*sqrt(radius/gravity)
    s%kh_timescale = 0.75_dp*gravity*mass*radius/(s%l_phot*lsun)/secyer

    s%photosphere_acoustic_r = sum(s%dr_div_csound(:s%nz)) + travel_time(layers, s%r(1))
    s%delta_nu = 1e6_dp/(2*s%photosphere_acoustic_r)
    if (s%get_delta_nu_from_scaled_solar) then
      s%delta_nu = s%delta_nu_sun*sqrt(s%star_mass)*(s%teff/s%astero_teff_sun)**3/s%l_phot**0.75_dp
    end if
    s%nu_max = s%nu_max_sun*s%star_mass/(s%photosphere_r**2*sqrt(s%teff/s%astero_teff_sun))
    s%acoustic_cutoff = 1e6_dp*layers(1)%gamma1*gravity/(4*pi*s%photosphere_csound)
    if (s%rotation_flag) call report_rotation(s, layers(1), mass)
  end subroutine report_surface

  !> The envelope turns with zone 1, and is as flattened.
  subroutine report_rotation(s, photosphere, mass)
    type(star_info), intent(inout) :: s
    type(layer), intent(in) :: photosphere
    real(dp), intent(in) :: mass
    real(dp) :: equator

    equator = s%photosphere_r*rsun*s%r_equatorial(1)/s%r(1)
    s%lrad_div_ledd_avg_surf = photosphere%opacity*s%l_phot*lsun/(4*pi*clight*s%cgrav(1)*mass)
    s%omega_crit_avg_surf = sqrt(max(1 - s%lrad_div_ledd_avg_surf, 1e-4_dp)*s%cgrav(1)*mass/ &
                                 equator**3)
    s%w_div_w_crit_avg_surf = abs(s%omega_avg_surf)/s%omega_crit_avg_surf
    s%v_div_v_crit_avg_surf = s%w_div_w_crit_avg_surf
    s%v_rot_avg_surf = s%omega_avg_surf*equator
    s%v_crit_avg_surf = s%omega_crit_avg_surf*equator
    s%opacity_avg_surf = photosphere%opacity
    s%logt_avg_surf = log10(s%teff)
    s%logrho_avg_surf = log10(photosphere%density)
  end subroutine report_rotation

  subroutine show(self, s, photosphere)
    class(lent_zone), intent(inout) :: self
    type(star_info), intent(inout) :: s
    type(layer), intent(in) :: photosphere

    if (self%is_shown) return
    self%is_shown = .true.
    self%own = [s%r(1), s%grav(1), s%t(1), s%rho(1), s%peos(1), s%lnt(1), s%lnd(1), s%lnpeos(1), &
                s%opacity(1), s%gamma1(1), s%csound(1)]
    associate (gas => [s%teff, photosphere%density, photosphere%pressure])
      call set_zone(s, [s%photosphere_r*rsun, 10**s%photosphere_logg, gas, log(gas), &
                        photosphere%opacity, photosphere%gamma1, sound_speed(photosphere)])
    end associate
  end subroutine show

  subroutine hide(self, s)
    class(lent_zone), intent(inout) :: self
    type(star_info), intent(inout) :: s

    if (self%is_shown) call set_zone(s, self%own)
    self%is_shown = .false.
  end subroutine hide

  subroutine set_zone(s, values)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: values(11)

    s%r(1) = values(1)
    s%grav(1) = values(2)
    s%t(1) = values(3)
    s%rho(1) = values(4)
    s%peos(1) = values(5)
    s%lnt(1) = values(6)
    s%lnd(1) = values(7)
    s%lnpeos(1) = values(8)
    s%opacity(1) = values(9)
    s%gamma1(1) = values(10)
    s%csound(1) = values(11)
  end subroutine set_zone

end module twocol_mesa_surface
