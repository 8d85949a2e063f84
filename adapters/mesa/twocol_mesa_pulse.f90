!> Completes the files that MESA has written for oscillation codes, which end at the matching point.
module twocol_mesa_pulse
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char
  use twocol, only: twocol_ok
  use twocol_mesa_way, only: mesa_way
  implicit none
  private

  public :: complete_pulse_data

  interface
    integer(c_int) function rename_file(old, new) bind(c, name="rename")
      import :: c_char, c_int
      implicit none
      character(kind=c_char), intent(in) :: old(*), new(*)
    end function rename_file
  end interface

contains

  !> Those of the present model. `profile` is the name of the latest that has been seen to.
  subroutine complete_pulse_data(way, profile)
    class(mesa_way), intent(inout) :: way
    character(:), allocatable, intent(inout) :: profile

    associate (s => way%star)
      if (s%write_pulse_data_with_profile .and. s%model_profile_filename /= profile) then
        call complete(way, trim(s%model_profile_filename)//"."//trim(s%pulse_data_format))
      end if
      profile = trim(s%model_profile_filename)
      if (s%model_number == s%job%save_pulse_data_for_model_number) then
        call complete(way, trim(s%job%save_pulse_data_filename))
      end if
    end associate
  end subroutine complete_pulse_data

  !> A file that cannot be completed is renamed, so that nobody takes it for a whole star.
  subroutine complete(way, path)
    class(mesa_way), intent(inout) :: way
    character(*), intent(in) :: path
    character(:), allocatable :: whole
    character(500) :: message
    integer :: stat

    whole = path//".whole."//trim(way%star%pulse_data_format)
    call way%envelope%load_interior(path, stat, message)
    if (stat == twocol_ok) call way%envelope%write_whole_star(whole, stat, message)
    call way%envelope%remove_interior()
    if (stat == twocol_ok) then
      if (rename_file(whole//c_null_char, path//c_null_char) == 0) return
      message = "it cannot be replaced by "//whole
    end if
    stat = rename_file(path//c_null_char, path//".cut"//c_null_char)
    call way%say(path//".cut lacks the envelope: "//message)
  end subroutine complete

end module twocol_mesa_pulse
