!> A small stellar structure code, which plays the host in three examples: hydrostatic equilibrium,
!> radiative diffusion and an implicit energy equation on a Lagrangian mesh, above a given core.
!> It borrows twocol's gas and opacity, and knows nothing else of it. All values are in cgs.
module host_star
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use band_solver, only: solve_band
  use twocol, only: twocol_envelope, twocol_matter
  implicit none
  private

  public :: star, outer_boundary, update_matter, improve, radiative_luminosity, diffusion, weight

  real(dp), parameter, public :: pi = acos(-1.0_dp), gravitation = 6.67430e-8_dp
  real(dp), parameter, public :: stefan_boltzmann = 5.670374419e-5_dp

  !> Pressure and temperature at the outermost face, as power laws in its radius and luminosity.
  type :: outer_boundary
    real(dp) :: radius, luminosity, pressure, temperature
    real(dp) :: dlnp_dlnr, dlnp_dlnl, dlnt_dlnr, dlnt_dlnl
  end type outer_boundary

  !> Faces run outward from 0, the core, to n. Cell k lies between faces k - 1 and k.
  type :: star
    real(dp) :: total_mass
    real(dp), allocatable :: mass_above(:), radius(:), luminosity(:)  !< on faces
    real(dp), allocatable :: density(:), temperature(:)               !< in cells
    real(dp), allocatable :: pressure(:), energy(:), opacity(:)       !< from update_matter
    real(dp), allocatable :: nabla_ad(:)                              !< likewise
    type(outer_boundary) :: top
    logical :: convects = .false.  !< whether unstable layers become adiabatic

    !> On faces. They are given from outside, and stay fixed during a step.
    real(dp), allocatable :: convective_luminosity(:), turbulent_pressure(:)
  end type star

contains

  subroutine update_matter(s, physics)
    type(star), intent(inout) :: s
    type(twocol_envelope), intent(in) :: physics
    type(twocol_matter) :: cells

    allocate (cells%density, source=s%density)
    allocate (cells%temperature, source=s%temperature)
    call physics%evaluate_matter(cells)
    s%pressure = cells%pressure
    s%energy = cells%energy
    s%opacity = cells%opacity
    s%nabla_ad = cells%nabla_ad
  end subroutine update_matter

  !> One Newton iteration on the step from `old`, or on thermal equilibrium without it.
  !> `correction` is the largest relative one.
  subroutine improve(s, physics, correction, old, step)
    type(star), intent(inout) :: s
    type(twocol_envelope), intent(in) :: physics
    real(dp), intent(out) :: correction
    type(star), intent(in), optional :: old
    real(dp), intent(in), optional :: step
    integer, parameter :: width = 7
    real(dp), parameter :: nudge = 1.0e-8_dp, largest_correction = 0.2_dp
    real(dp), dimension(4, size(s%density)) :: residual, change, slope
    real(dp) :: jacobian(-width:2*width, size(residual)), x(size(residual))
    type(star) :: nudged
    integer :: first, unknown, k, row, n

    ! A zone's equations reach only its neighbours, so every third zone is nudged at once.
    n = size(s%density)
    residual = equations(s, old, step)
    jacobian = 0
    do first = 1, 3
      do unknown = 1, 4
        change = 0
        change(unknown, first::3) = nudge
        nudged = s
        call apply(nudged, change)
        if (unknown > 2) call update_matter(nudged, physics)
        slope = (equations(nudged, old, step) - residual)/nudge
        x = reshape(slope, shape(x))
        do k = first, n, 3
          do row = max(1, 4*k - 7), min(4*n, 4*k + 4)
            jacobian(4*(k - 1) + unknown - row, row) = x(row)
          end do
        end do
      end do
    end do

    x = -reshape(residual, shape(x))
    call solve_band(width, jacobian, x)
    correction = maxval(abs(x))
    call apply(s, reshape(x, shape(change))*largest_correction/max(correction, largest_correction))
    call update_matter(s, physics)
  end subroutine improve

  !> The unknowns of zone k are the radius and luminosity of face k, and the state of cell k.
  pure subroutine apply(s, change)
    type(star), intent(inout) :: s
    real(dp), intent(in) :: change(:, :)

    s%radius(1:) = s%radius(1:)*exp(change(1, :))
    s%luminosity(1:) = s%luminosity(1:) + s%luminosity(0)*change(2, :)
    s%density = s%density*exp(change(3, :))
    s%temperature = s%temperature*exp(change(4, :))
  end subroutine apply

  pure function equations(s, old, step) result(residual)
    type(star), intent(in) :: s
    type(star), intent(in), optional :: old
    real(dp), intent(in), optional :: step
    real(dp) :: residual(4, size(s%density))
    real(dp) :: cell_mass(size(s%density)), pressure(size(s%density) + 1)
    integer :: k, n

    n = size(s%density)
    cell_mass = s%mass_above(:n - 1) - s%mass_above(1:)
    pressure = [s%pressure + (s%turbulent_pressure(:n - 1) + s%turbulent_pressure(1:))/2, &
                top_pressure(s)]

    ! Mass, energy, hydrostatic equilibrium and transport.
    residual(1, :) = 4*pi/3*(s%radius(1:)**3 - s%radius(:n - 1)**3) - cell_mass/s%density
    residual(2, :) = s%luminosity(1:) - s%luminosity(:n - 1)
    if (present(old)) then
      residual(2, :) = residual(2, :) + cell_mass/step* &
                       (s%energy - old%energy + &
                        (s%pressure + old%pressure)/2*(1/s%density - 1/old%density))
    end if
    residual(3, :) = pressure(:n) - pressure(2:) - [(weight(s, k), k=1, n)]
    residual(4, :) = radiative_luminosity(s) + s%convective_luminosity(1:) - s%luminosity(1:)
    if (s%convects) residual(4, :) = max(residual(4, :), superadiabatic_luminosity(s))
  end function equations

  !> What radiation carries at faces 1 to n, less what it would on an adiabat. Where this is 0
  !> before radiation carries everything, convection takes the rest: Schwarzschild's criterion.
  pure function superadiabatic_luminosity(s) result(luminosity)
    type(star), intent(in) :: s
    real(dp), dimension(size(s%density)) :: luminosity, nabla, nabla_ad
    integer :: n

    n = size(s%density)
    nabla = log(s%temperature/[s%temperature(2:), top_temperature(s)])/ &
            log(s%pressure/[s%pressure(2:), top_pressure(s)])
    nabla_ad = (s%nabla_ad + [s%nabla_ad(2:), s%nabla_ad(n)])/2
    luminosity = radiative_luminosity(s)*(1 - nabla_ad/nabla)
  end function superadiabatic_luminosity

  !> At faces 1 to n.
  pure function radiative_luminosity(s) result(luminosity)
    type(star), intent(in) :: s
    real(dp) :: luminosity(size(s%density))
    integer :: k, n

    n = size(s%density)
    luminosity(:n - 1) = [(diffusion(s, k, s%temperature(k + 1), s%opacity(k + 1)), k=1, n - 1)]
    luminosity(n) = diffusion(s, n, top_temperature(s), s%opacity(n))
  end function radiative_luminosity

  !> The luminosity from cell k to the gas above. The logarithmic mean of T^4/kappa is exact if
  !> kappa is a power of T, and so copes with an ionisation front (Stellingwerf 1975).
  pure real(dp) function diffusion(s, k, temperature_above, opacity_above)
    type(star), intent(in) :: s
    integer, intent(in) :: k
    real(dp), intent(in) :: temperature_above, opacity_above
    real(dp) :: below, above, x

    below = s%temperature(k)**4/s%opacity(k)
    above = temperature_above**4/opacity_above
    x = max(abs(log(below/above))/2, 1.0e-10_dp)
    diffusion = (4*pi*s%radius(k)**2)**2*16*stefan_boltzmann/3*sqrt(below*above)*sinh(x)/x* &
                log(s%temperature(k)/temperature_above)/face_mass(s, k)
  end function diffusion

  !> Between the middles of the cells on either side of face k.
  pure real(dp) function face_mass(s, k)
    type(star), intent(in) :: s
    integer, intent(in) :: k

    face_mass = (s%mass_above(k - 1) - s%mass_above(min(k + 1, size(s%density))))/2
  end function face_mass

  !> Of that mass, per area.
  pure real(dp) function weight(s, k)
    type(star), intent(in) :: s
    integer, intent(in) :: k

    weight = gravitation*(s%total_mass - s%mass_above(k))*face_mass(s, k)/(4*pi*s%radius(k)**4)
  end function weight

  pure real(dp) function top_pressure(s)
    type(star), intent(in) :: s

    top_pressure = s%top%pressure*power_law(s, s%top%dlnp_dlnr, s%top%dlnp_dlnl)
  end function top_pressure

  pure real(dp) function top_temperature(s)
    type(star), intent(in) :: s

    top_temperature = s%top%temperature*power_law(s, s%top%dlnt_dlnr, s%top%dlnt_dlnl)
  end function top_temperature

  pure real(dp) function power_law(s, by_radius, by_luminosity)
    type(star), intent(in) :: s
    real(dp), intent(in) :: by_radius, by_luminosity
    integer :: n

    n = size(s%density)
    power_law = (s%radius(n)/s%top%radius)**by_radius* &
                (s%luminosity(n)/s%top%luminosity)**by_luminosity
  end function power_law

end module host_star
