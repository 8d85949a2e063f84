!> RSP's zones under twocol's envelope: radiative, and at rest by RSP's own differences.
module twocol_mesa_zones
  use const_def, only: crad, dp, msun, pi, standard_cgrav
  use star_def, only: star_info
  use twocol, only: twocol_matter, twocol_response
  use twocol_mesa_matter, only: mesa_opacity
  use twocol_mesa_piston, only: conductance
  implicit none
  private

  public :: lay_zones

  integer, parameter :: most_iterations = 30

contains

  !> From the base of the envelope down to `core_mass`, evenly in the logarithm of the mass above.
  subroutine lay_zones(s, matter, base, star_mass, core_mass, ierr)
    type(star_info), intent(inout) :: s
    type(mesa_opacity), intent(inout) :: matter
    type(twocol_response), intent(in) :: base
    real(dp), intent(in) :: star_mass, core_mass  !< g
    integer, intent(out) :: ierr
    type(twocol_matter) :: cell
    real(dp) :: above(0:s%nz), radius, pressure, temperature, opacity
    integer :: k

    above = (star_mass - base%mass)* &
            ((star_mass - core_mass)/(star_mass - base%mass))**([(k, k=0, s%nz)]/real(s%nz, dp))
    s%m(:s%nz) = star_mass - above(:s%nz - 1)
    s%dm(:s%nz) = above(1:) - above(:s%nz - 1)
    s%dm_bar(:s%nz) = (s%dm(:s%nz) + [0.0_dp, s%dm(:s%nz - 1)])/2

    cell = twocol_matter(density=[base%density], temperature=[base%temperature], x=[s%rsp_x], &
                         z=[s%rsp_z])
    allocate (cell%pressure, cell%dlnp_dlnrho, cell%dlnp_dlnt, cell%energy, cell%dlne_dlnrho, &
              cell%dlne_dlnt, cell%entropy, cell%opacity, cell%dlnkappa_dlnrho, &
              cell%dlnkappa_dlnt, mold=cell%density)
    radius = base%radius
    pressure = base%pressure
    do k = 1, s%nz
      pressure = pressure + standard_cgrav*s%m(k)*s%dm_bar(k)/(4*pi*radius**4)
      temperature = cell%temperature(1)
      call balance(ierr)
      if (ierr /= 0) return
      opacity = cell%opacity(1)
      s%r(k) = radius
      s%vol(k) = 1/cell%density(1)
      s%t(k) = cell%temperature(1)
      radius = radius**3 - 3*s%dm(k)*s%vol(k)/(4*pi)
      ierr = merge(0, -1, radius > 0)
      if (ierr /= 0) return
      radius = radius**(1.0_dp/3)
    end do
    call set_the_rest(s, base, core_mass, radius)
  contains
    !> Finds the cell with this pressure, from which L diffuses through its outer face.
    subroutine balance(stat)
      integer, intent(out) :: stat
      real(dp) :: at_face, drop, warming, compression
      integer :: i

      do i = 1, most_iterations
        call matter%gas%evaluate(cell, stat)
        if (stat == 0) call matter%evaluate(cell, stat)
        if (stat /= 0) return
        at_face = cell%opacity(1)
        if (k > 1) at_face = sqrt(at_face*opacity)
        drop = base%luminosity/conductance(radius, at_face, s%dm_bar(k))  ! of T^4
        warming = log((temperature**4 + drop)/cell%temperature(1)**4)/4
        compression = (log(pressure/cell%pressure(1)) - cell%dlnp_dlnt(1)*warming)/ &
                      cell%dlnp_dlnrho(1)
        if (max(abs(warming), abs(compression)) < 1e-9_dp) return
        cell%temperature = cell%temperature*exp(warming)
        cell%density = cell%density*exp(compression)
      end do
      stat = -1
    end subroutine balance
  end subroutine lay_zones

  subroutine set_the_rest(s, base, core_mass, core_radius)
    type(star_info), intent(inout) :: s
    type(twocol_response), intent(in) :: base
    real(dp), intent(in) :: core_mass, core_radius

    s%mstar = base%mass
    s%star_mass = base%mass/msun
    s%m_center = core_mass
    s%xmstar = base%mass - core_mass
    s%r_center = core_radius
    s%l_center = base%luminosity
    associate (n => s%nz)
      s%v(:n) = 0
      s%rsp_w(:n) = 0
      s%rsp_et(:n) = 0
      s%lc(:n) = 0
      s%l(:n) = base%luminosity
      s%fr(:n) = base%luminosity/(4*pi*s%r(:n)**2)
      s%erad(:n) = crad*s%t(:n)**4*s%vol(:n)
      s%xh(s%i_fr_rsp, :n) = s%fr(:n)
      s%xh(s%i_erad_rsp, :n) = s%erad(:n)
    end associate
  end subroutine set_the_rest

end module twocol_mesa_zones
