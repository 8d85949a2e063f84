!> Profile coupling at one face of MESA: twocol's convection, blended with mixing-length theory's.
module twocol_mesa_faces
  use auto_diff, only: dual => auto_diff_real_star_order1, assignment(=), operator(+), &
                       operator(-), operator(*), operator(/), pow
  use const_def, only: convective_mixing, dp, no_mixing, overshoot_mixing
  use star_def, only: max_star_handles, star_info
  use star_lib, only: star_ptr
  use twocol_mesa, only: mesa_adapter, mesa_face
  implicit none
  private

  public :: adapters, blend_face, weights

  real(dp), parameter :: most_flux = 0.99_dp  ! of L; radiation must carry some

  ! By the star's id.
  type(mesa_adapter), target :: adapters(max_star_handles)
  real(dp) :: weights(max_star_handles) = 0  !< twocol's share, from 0 to 1

contains

  !> The last five arguments arrive as mixing-length theory's. Safe inside OpenMP.
  subroutine blend_face(id, k, l, gradr, grada, composition_term, mixing_type, gradt, y_face, &
                        conv_vel, d)
    integer, intent(in) :: id, k
    type(dual), intent(in) :: l, gradr, grada
    real(dp), intent(in) :: composition_term
    integer, intent(inout) :: mixing_type
    type(dual), intent(inout) :: gradt, y_face, conv_vel, d
    type(star_info), pointer :: s
    type(mesa_face) :: face
    type(dual) :: share, blended
    real(dp) :: weight, neutral
    integer :: ierr

    weight = weights(id)
    call star_ptr(id, s, ierr)
    ! At k = 0 the star may have no arrays yet, and MESA's relaxations bypass the step hooks.
    if (ierr /= 0 .or. k < 1 .or. weight <= 0 .or. l%val <= 0 .or. gradt%val <= 0) return
    if (s%doing_relax) return
    face = adapters(id)%at_face(k, s%m)
    if (face%use_mlt) return

    ! Radiation carries the rest, by MESA's own opacity. The two gradients can differ a hundredfold,
    ! so it is their logarithms that blend.
    share = face%convective_luminosity/l
    if (share%val > most_flux) share = most_flux
    blended = gradt*pow(gradr*(1.0_dp - share)/gradt, weight)
    y_face = y_face + (blended - gradt)
    gradt = blended

    conv_vel = (1 - weight)*conv_vel + weight*face%velocity
    d = (1 - weight)*d + weight*face%mixing_coefficient
    neutral = grada%val + merge(composition_term, 0.0_dp, s%use_ledoux_criterion)
    if (face%mixes) then
      mixing_type = merge(convective_mixing, overshoot_mixing, gradr%val > neutral)
    else if (d%val <= 0) then
      mixing_type = no_mixing
    end if
  end subroutine blend_face

end module twocol_mesa_faces
