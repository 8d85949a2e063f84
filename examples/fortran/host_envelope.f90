!> Solves the host's interior and twocol's envelope together, with the heat that the envelope takes
!> up during a step. The luminosity that twocol is given then differs from that of the host's top.
module host_envelope
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use host_star, only: improve, outer_boundary, pi, star
  use twocol, only: twocol_envelope, twocol_ok, twocol_response
  implicit none
  private

  public :: whole_star, solve_step, heat_taken_up

  type :: whole_star
    type(star) :: interior
    type(twocol_response) :: above  !< the envelope on it
  end type whole_star

contains

  !> Newton's method, from the guess in `s`. It leaves a trial open, for the caller to commit or
  !> roll back. Without `old` and `step` it finds thermal equilibrium. Failure gives 0 iterations.
  subroutine solve_step(s, envelope, iterations, old, step)
    type(whole_star), intent(inout) :: s
    type(twocol_envelope), intent(inout) :: envelope
    integer, intent(out) :: iterations
    type(whole_star), intent(in), optional :: old
    real(dp), intent(in), optional :: step
    real(dp) :: emitted, correction
    real(dp) :: uptake(3)  ! erg/s into the envelope's heat, and its derivatives by ln r and ln L
    real(dp) :: by_r, by_l  ! d ln(emitted) by the ln r and ln L of the host's top
    integer :: n, stat

    n = size(s%interior%density)
    emitted = s%above%luminosity
    do iterations = 1, 20
      call envelope%set_base(mass=s%interior%total_mass - s%interior%mass_above(n), &
                             radius=s%interior%radius(n), luminosity=emitted, stat=stat)
      if (stat == twocol_ok) call envelope%try_relax(stat=stat)
      if (stat /= twocol_ok) exit
      call envelope%fetch_response(s%above)

      uptake = 0
      if (present(old)) uptake = heat_taken_up(s%above, old%above)/step
      by_r = -uptake(2)/(emitted + uptake(3))
      by_l = (emitted + uptake(1))/(emitted + uptake(3))
      associate (e => s%above, top => s%interior%top)
        top = outer_boundary(e%radius, emitted + uptake(1), e%pressure, e%temperature, &
                             e%dlnp_dlnr + e%dlnp_dlnl*by_r, e%dlnp_dlnl*by_l, &
                             e%dlnt_dlnr + e%dlnt_dlnl*by_r, e%dlnt_dlnl*by_l)
        if (.not. top%luminosity > 0) exit
        if (present(old)) then
          call improve(s%interior, envelope, correction, old%interior, step)
        else
          call improve(s%interior, envelope, correction)
        end if
        if (correction < 1.0e-6_dp) return
        if (.not. s%interior%luminosity(n) > 0) exit
        emitted = emitted*(s%interior%radius(n)/top%radius)**by_r* &
                  (s%interior%luminosity(n)/top%luminosity)**by_l
      end associate
    end do
    iterations = 0
  end subroutine solve_step

  !> The envelope's gain of energy less the work done on it at its base, in erg, and the derivatives
  !> of that by the new base's ln r and ln L. The mass above the base must be the same.
  pure function heat_taken_up(new, old) result(heat)
    type(twocol_response), intent(in) :: new, old
    real(dp) :: heat(3), pressure, swept

    pressure = (new%pressure + old%pressure)/2
    swept = volume(new%radius) - volume(old%radius)
    heat(1) = new%heat_content - old%heat_content - pressure*swept
    heat(2) = new%dheat_dlnr - new%pressure*new%dlnp_dlnr/2*swept - 3*pressure*volume(new%radius)
    heat(3) = new%dheat_dlnl - new%pressure*new%dlnp_dlnl/2*swept
  end function heat_taken_up

  pure real(dp) function volume(radius)
    real(dp), intent(in) :: radius

    volume = 4*pi/3*radius**3
  end function volume

end module host_envelope
