!> Where the matching point should lie, and how it gets there. None of MESA's types.
module twocol_mesa_matching
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol_mesa_boundary, only: boundary, ln_t
  implicit none
  private

  public :: aimed_temperature, largest_move, next_move, should_overlap

  real(dp), parameter :: largest_move = 0.3_dp  !< of ln(mass above) in one step
  real(dp), parameter :: least_contrast = 5     ! of the matching temperature to Teff
  real(dp), parameter :: supergiant = 1000      ! L/M, in solar units, from which to overlap
  ! To lie below the ionisation of hydrogen, at these K without and with overlap, the matching point
  ! may take `mass_reserve` times most_mass.
  real(dp), parameter :: least_temperature(2) = [2.2e4_dp, 4e4_dp], mass_reserve = 10

contains

  pure real(dp) function aimed_temperature(matching_temperature, teff)
    real(dp), intent(in) :: matching_temperature, teff

    aimed_temperature = max(matching_temperature, least_contrast*teff)
  end function aimed_temperature

  !> A cool supergiant overlaps. The margins keep a star from going back and forth.
  pure logical function should_overlap(overlaps, teff, luminosity, mass)
    logical, intent(in) :: overlaps  !< so far
    real(dp), intent(in) :: teff, luminosity, mass  !< K, and solar units

    should_overlap = overlaps .or. (teff < 4400 .and. luminosity/mass > supergiant .and. mass > 3)
    if (teff > 4800 .or. luminosity/mass < 0.8_dp*supergiant) should_overlap = .false.
  end function should_overlap

  !> The change of ln(mass above) in a full step, towards this temperature.
  pure real(dp) function next_move(condition, temperature, most_mass, overlaps)
    type(boundary), intent(in) :: condition
    real(dp), intent(in) :: temperature, most_mass
    logical, intent(in) :: overlaps
    real(dp) :: to_temperature, to_most_mass, to_least

    ! T rises with the mass above to a power below 1/2, so this never overshoots.
    to_temperature = 2*(log(temperature) - condition%value(ln_t))
    to_least = 2*(log(least_temperature(merge(2, 1, overlaps))) - condition%value(ln_t))
    to_most_mass = log(most_mass*condition%about%mass/condition%about%mass_above)/2
    to_most_mass = max(to_most_mass, min(to_most_mass + log(mass_reserve)/2, to_least))
    next_move = max(-largest_move, min(largest_move, to_temperature, to_most_mass))
  end function next_move

end module twocol_mesa_matching
