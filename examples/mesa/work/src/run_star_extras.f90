!> Chooses how twocol enters MESA, by x_character_ctrl(2). This is the file to edit.
module run_star_extras
  use star_def, only: star_info
  use star_lib, only: star_ptr
  use twocol_mesa_alpha, only: alpha_way
  use twocol_mesa_envelope, only: envelope_way
  use twocol_mesa_hooks, only: attach_twocol
  use twocol_mesa_profile, only: profile_way
  use twocol_mesa_rsp, only: rsp_way
  use twocol_mesa_way, only: mesa_way
  implicit none
  private

  public :: extras_controls

contains

  subroutine extras_controls(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr
    type(star_info), pointer :: s
    class(mesa_way), pointer :: way

    call star_ptr(id, s, ierr)
    if (ierr /= 0) return
    ! Set your own hooks here. twocol calls them along with its own.

    select case (s%x_character_ctrl(2))
    case ("", "envelope")
      allocate (way, source=envelope_way())
    case ("alpha")
      allocate (way, source=alpha_way())
    case ("profile")
      allocate (way, source=profile_way())
    case ("rsp")
      allocate (way, source=rsp_way())
    case ("off")
      s%job%warn_run_star_extras = .false.
      return
    case default
      print "(a)", "twocol: x_character_ctrl(2) must be envelope, alpha, profile, rsp or off"
      ierr = -1
      return
    end select
    call attach_twocol(id, way, s%x_character_ctrl(1), ierr)
    if (ierr /= 0) return
    if (s%x_character_ctrl(3) /= "") call way%envelope%use_preset(s%x_character_ctrl(3))
    ! Set twocol's parameters here, as in: call way%envelope%set("points", 300)
  end subroutine extras_controls

end module run_star_extras
