!> The host's first model, its changes of mesh, and its photosphere.
module host_mesh
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use host_star, only: diffusion, outer_boundary, pi, star, stefan_boltzmann, update_matter, weight
  use twocol, only: twocol_envelope, twocol_matter
  implicit none
  private

  public :: radiative_star, remesh, geometric, interpolate, middles, photosphere_radius

contains

  !> Solves the host's equations from the surface inward, with no convection. `mass_above` gives
  !> the faces, and ends with 0. The core is whatever is left inside the first.
  function radiative_star(physics, mass, luminosity, teff, mass_above) result(s)
    type(twocol_envelope), intent(in) :: physics
    real(dp), intent(in) :: mass, luminosity, teff, mass_above(0:)
    type(star) :: s
    real(dp), parameter :: outer_pressure = 20
    real(dp) :: pressure, temperature, opacity, cool, hot
    integer :: k, n, halving

    n = ubound(mass_above, dim=1)
    s%total_mass = mass
    allocate (s%mass_above(0:n), source=mass_above)
    allocate (s%luminosity(0:n), source=luminosity)
    allocate (s%convective_luminosity(0:n), s%turbulent_pressure(0:n), source=0.0_dp)
    allocate (s%radius(0:n), s%density(n), s%temperature(n), s%opacity(n))

    ! Eddington's atmosphere: T^4 = Teff^4/2 at the top.
    s%radius(n) = sqrt(luminosity/(4*pi*stefan_boltzmann))/teff**2
    s%top = outer_boundary(s%radius(n), luminosity, outer_pressure, teff/2**0.25_dp, &
                           dlnp_dlnr=0, dlnp_dlnl=0, dlnt_dlnr=-0.5_dp, dlnt_dlnl=0.25_dp)
    pressure = s%top%pressure
    temperature = s%top%temperature
    do k = n, 1, -1
      pressure = pressure + weight(s, k)
      cool = temperature
      hot = 2*temperature
      do halving = 1, 30
        s%temperature(k) = (cool + hot)/2
        call match_pressure(s, physics, k, pressure)
        opacity = s%opacity(min(k + 1, n))
        if (diffusion(s, k, temperature, opacity) < luminosity) then
          cool = s%temperature(k)
        else
          hot = s%temperature(k)
        end if
      end do
      temperature = s%temperature(k)
      s%radius(k - 1) = (s%radius(k)**3 - &
                         3*(mass_above(k - 1) - mass_above(k))/(4*pi*s%density(k)))**(1/3.0_dp)
    end do
    call update_matter(s, physics)
  end function radiative_star

  !> Finds the density and opacity of cell k. The gas's pressure is nearly proportional to density.
  subroutine match_pressure(s, physics, k, pressure)
    type(star), intent(inout) :: s
    type(twocol_envelope), intent(in) :: physics
    integer, intent(in) :: k
    real(dp), intent(in) :: pressure
    real(dp), parameter :: light_speed = 2.99792458e10_dp, gas_constant = 8.314e7_dp
    type(twocol_matter) :: cell
    real(dp) :: radiation, gas
    integer :: iteration

    radiation = 4*stefan_boltzmann/(3*light_speed)*s%temperature(k)**4
    gas = max(pressure - radiation, 0.01_dp*pressure)
    allocate (cell%temperature(1), source=s%temperature(k))
    allocate (cell%density(1), source=gas/(gas_constant*s%temperature(k)))
    do iteration = 1, 6
      call physics%evaluate_matter(cell)
      cell%density = cell%density*gas/(cell%pressure - radiation)
    end do
    s%density(k) = cell%density(1)
    s%opacity(k) = cell%opacity(1)
  end subroutine match_pressure

  !> Moves a radiative star to new faces, within the old ones. Layers above the last are dropped.
  subroutine remesh(s, physics, mass_above)
    type(star), intent(inout) :: s
    type(twocol_envelope), intent(in) :: physics
    real(dp), intent(in) :: mass_above(0:)
    type(star) :: old
    integer :: n

    n = ubound(mass_above, dim=1)
    old = s
    deallocate (s%mass_above, s%radius, s%luminosity, s%convective_luminosity, s%turbulent_pressure)
    allocate (s%mass_above(0:n), source=mass_above)
    allocate (s%radius(0:n), s%luminosity(0:n), s%convective_luminosity(0:n), &
              s%turbulent_pressure(0:n), source=0.0_dp)
    s%radius(:) = interpolate(old%mass_above, old%radius, mass_above)
    s%luminosity(:) = interpolate(old%mass_above, old%luminosity, mass_above)
    s%density = interpolate(middles(old%mass_above), old%density, middles(mass_above))
    s%temperature = interpolate(middles(old%mass_above), old%temperature, middles(mass_above))
    call update_matter(s, physics)
  end subroutine remesh

  !> The faces of `cells` cells, each lighter than the last by the same factor.
  pure function geometric(first, last, cells) result(faces)
    real(dp), intent(in) :: first, last
    integer, intent(in) :: cells
    real(dp) :: faces(cells + 1)
    integer :: k

    faces = [(first*(last/first)**(real(k, dp)/cells), k=0, cells)]
  end function geometric

  pure function middles(faces)
    real(dp), intent(in) :: faces(:)
    real(dp) :: middles(size(faces) - 1)

    middles = (faces(2:) + faces(:size(middles)))/2
  end function middles

  !> By a power law between neighbours. The masses fall, and 0 may only be the last.
  pure function interpolate(mass_above, values, wanted) result(found)
    real(dp), intent(in) :: mass_above(:), values(:), wanted(:)
    real(dp) :: found(size(wanted))
    integer :: i, k

    do i = 1, size(wanted)
      k = max(1, min(count(mass_above > wanted(i)), count(mass_above > 0) - 1))
      found(i) = values(k)*(values(k + 1)/values(k))** &
                 (log(wanted(i)/mass_above(k))/log(mass_above(k + 1)/mass_above(k)))
    end do
  end function interpolate

  !> Where the optical depth is 2/3.
  pure real(dp) function photosphere_radius(s)
    type(star), intent(in) :: s
    real(dp) :: depth_left, depth
    integer :: k

    depth_left = 2/3.0_dp
    do k = size(s%density), 1, -1
      depth = s%opacity(k)*s%density(k)*(s%radius(k) - s%radius(k - 1))
      if (depth > depth_left) exit
      depth_left = depth_left - depth
    end do
    photosphere_radius = s%radius(k) - depth_left/(s%opacity(k)*s%density(k))
  end function photosphere_radius

end module host_mesh
