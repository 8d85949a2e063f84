!> Makes an ordinary MESA model end at the matching point.
module twocol_mesa_cut
  use const_def, only: dp, pi
  use star_def, only: star_info
  use star_lib, only: star_remove_surface_at_cell_k, star_set_vars
  implicit none
  private

  public :: add_to_outer_zones, cut_surface, face_pressure

  real(dp), parameter :: spread = 30  ! the zones that gain or lose mass outweigh it this much

contains

  !> At the outer face of zone 1, in dyn/cm^2.
  real(dp) function face_pressure(s)
    type(star_info), intent(in) :: s

    face_pressure = s%peos(1) - s%cgrav(1)*s%m(1)*s%dm(1)/(8*pi*s%r(1)**4)
  end function face_pressure

  !> Removes the zones cooler than `temperature`, but no more than leaves `most_mass` above the
  !> model. A model that was cut before loses little or nothing.
  subroutine cut_surface(s, temperature, most_mass, mass_above, removed, ierr)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: temperature, most_mass
    real(dp), intent(out) :: mass_above  !< as the pressure tells it
    real(dp), intent(out) :: removed     !< from MESA's mass
    integer, intent(out) :: ierr
    real(dp) :: whole_mass, surplus
    integer :: k

    ierr = 0
    whole_mass = s%mstar
    mass_above = 4*pi*s%r(1)**4*face_pressure(s)/(s%cgrav(1)*s%m(1))
    ! A saved model states the whole star's mass, so its zones seem to hold the envelope's too.
    surplus = s%xmstar - 4*pi/3*sum(s%rho(:s%nz)*(s%r(:s%nz)**3 - [s%r(2:s%nz), s%r_center]**3))
    if (surplus > mass_above/3 .and. surplus < 10*mass_above) then
      s%mstar = s%mstar - surplus
      s%xmstar = s%xmstar - surplus
      call star_set_vars(s%id, s%dt, ierr)
      mass_above = surplus
    end if
    do k = 1, s%nz - 1
      if (s%t(k) >= temperature .or. mass_above + s%dm(k) > most_mass) exit
      mass_above = mass_above + s%dm(k)
    end do
    if (k > 1 .and. ierr == 0) call star_remove_surface_at_cell_k(s%id, k, ierr)
    if (k > 1 .and. ierr == 0) call star_set_vars(s%id, s%dt, ierr)
    removed = whole_mass - s%mstar
  end subroutine cut_surface

  !> At fixed density and temperature, which leaves the core and the entropy as they are.
  subroutine add_to_outer_zones(s, added, ierr)
    type(star_info), intent(inout) :: s
    real(dp), intent(in) :: added  !< g, of either sign
    integer, intent(out) :: ierr
    real(dp) :: held, volume
    integer :: k, last

    held = 0
    do last = 1, s%nz - 1
      held = held + s%dm(last)
      if (held >= spread*abs(added) .or. last == s%nz - 1) exit
    end do
    volume = 0  ! gained below the face
    do k = last, 1, -1
      volume = volume + added/held*s%dm(k)/s%rho(k)
      s%dm(k) = s%dm(k)*(1 + added/held)
      s%xh(s%i_lnr, k) = log(s%r(k)**3 + 3*volume/(4*pi))/3
    end do
    s%mstar = s%mstar + added
    s%xmstar = s%xmstar + added
    s%dq(:s%nz) = s%dm(:s%nz)/s%xmstar
    call star_set_vars(s%id, s%dt, ierr)
  end subroutine add_to_outer_zones

end module twocol_mesa_cut
