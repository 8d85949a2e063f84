!> Makes an ordinary MESA model end at the matching point.
module twocol_mesa_cut
  use const_def, only: dp, msun, pi
  use star_def, only: star_info
  use star_lib, only: star_remove_surface_at_cell_k, star_set_vars
  implicit none
  private

  public :: cut_surface, face_pressure

  real(dp), parameter :: spread = 30  ! the zones that take up the cut mass outweigh it this much

contains

  !> At the outer face of zone 1, in dyn/cm^2.
  real(dp) function face_pressure(s)
    type(star_info), intent(in) :: s

    face_pressure = s%peos(1) - s%cgrav(1)*s%m(1)*s%dm(1)/(8*pi*s%r(1)**4)
  end function face_pressure

  !> Removes the zones cooler than `temperature`, but no more than leaves `most_mass` above the
  !> model. The star keeps its mass. A model that was cut before loses little or nothing.
  subroutine cut_surface(s, temperature, most_mass, mass_above, ierr)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: temperature, most_mass
    real(dp), intent(out) :: mass_above
    integer, intent(out) :: ierr
    real(dp) :: whole_mass
    integer :: k

    mass_above = 4*pi*s%r(1)**4*face_pressure(s)/(s%cgrav(1)*s%m(1))
    do k = 1, s%nz - 1
      if (s%t(k) >= temperature .or. mass_above + s%dm(k) > most_mass) exit
      mass_above = mass_above + s%dm(k)
    end do
    ierr = 0
    if (k == 1) return

    whole_mass = s%mstar
    call star_remove_surface_at_cell_k(s%id, k, ierr)
    if (ierr /= 0) return
    call thicken_outer_zones(s, whole_mass)
    call star_set_vars(s%id, s%dt, ierr)
  end subroutine cut_surface

  !> Adds mass at fixed density and temperature, which leaves the core and the entropy as they are.
  subroutine thicken_outer_zones(s, whole_mass)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: whole_mass
    real(dp) :: added, held, volume
    integer :: k, last

    added = whole_mass - s%mstar
    held = 0
    do last = 1, s%nz - 1
      held = held + s%dm(last)
      if (held >= spread*added .or. last == s%nz - 1) exit
    end do
    volume = 0  ! gained below the face
    do k = last, 1, -1
      volume = volume + added/held*s%dm(k)/s%rho(k)
      s%dm(k) = s%dm(k)*(1 + added/held)
      s%xh(s%i_lnr, k) = log(s%r(k)**3 + 3*volume/(4*pi))/3
    end do
    s%mstar = whole_mass
    s%star_mass = whole_mass/msun
    s%xmstar = whole_mass - s%m_center
    s%dq(:s%nz) = s%dm(:s%nz)/s%xmstar
  end subroutine thicken_outer_zones

end module twocol_mesa_cut
