!> other_mlt_results as MESA declares it from 25.12.1 on.
module twocol_mesa_mlt
  use auto_diff, only: dual => auto_diff_real_star_order1
  use const_def, only: dp
  use star_lib, only: star_mlt_results
  use twocol_mesa_faces, only: blend_face
  implicit none
  private

  public :: mlt_results

contains

  subroutine mlt_results(id, k, option, r, l, t, p, kap, rho, dv, chi_rho, chi_t, cp, gradr, &
                         grada, height, iso, xh1, cgrav, m, composition, alpha, semiconvection, &
                         thermohaline, mixing, gradt, y_face, conv_vel, d, gamma, energy, ierr)
    integer, intent(in) :: id, k, iso
    character(*), intent(in) :: option
    type(dual), intent(in) :: r, l, t, p, kap, rho, chi_rho, chi_t, cp, gradr, grada, height
    type(dual), intent(in) :: dv, energy
    real(dp), intent(in) :: xh1, cgrav, m, composition, alpha, semiconvection, thermohaline
    integer, intent(out) :: mixing, ierr
    type(dual), intent(out) :: gradt, y_face, conv_vel, d, gamma

    call star_mlt_results(id, k, option, r, l, t, p, kap, rho, chi_rho, chi_t, cp, gradr, grada, &
                          height, iso, xh1, cgrav, m, composition, alpha, semiconvection, &
                          thermohaline, mixing, gradt, y_face, conv_vel, d, gamma, ierr)
    if (ierr /= 0) return
    call blend_face(id, k, l, gradr, grada, composition, mixing, gradt, y_face, conv_vel, d)
  end subroutine mlt_results

end module twocol_mesa_mlt
