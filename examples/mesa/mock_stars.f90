!> The stars of the mock run, each with the work folder's hooks.
module mock_stars
  use const_def, only: dp, lsun, msun
  use run_star_extras, only: extras_controls
  use stand_in_steps, only: expect, load, set_default_hooks
  use star_lib, only: stars
  use twocol, only: twocol_envelope
  implicit none
  private

  public :: long, make_source, new_star, still, swelling

  real(dp), parameter :: long = 3e11_dp  ! s
  real(dp), parameter :: still(3) = 0, swelling(3) = [0.01_dp, 0.01_dp, -1e-3_dp]
  integer :: stars_used = 0

contains

  integer function new_star(way, source) result(id)
    character(*), intent(in) :: way
    type(twocol_envelope), intent(inout), optional :: source
    integer :: ierr

    stars_used = stars_used + 1
    id = stars_used
    call set_default_hooks(id)
    stars(id)%x_character_ctrl(2) = way
    call extras_controls(id, ierr)
    call expect(ierr == 0, "the hooks to be set")
    if (present(source)) call load(id, source)
  end function new_star

  subroutine make_source(source, teff, base_fraction, luminosity)
    type(twocol_envelope), intent(inout) :: source
    real(dp), intent(in) :: teff, base_fraction
    real(dp), intent(in), optional :: luminosity  !< solar units

    call source%create()
    call source%use_preset("calibrated")
    call source%set("mass", 5*msun)
    call source%set("luminosity", 1200*lsun)
    if (present(luminosity)) call source%set("luminosity", luminosity*lsun)
    call source%set("teff", teff)
    call source%set("points", 250)
    call source%set("base_fraction", base_fraction)
    call source%relax()
  end subroutine make_source

end module mock_stars
