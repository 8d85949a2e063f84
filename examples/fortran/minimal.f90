!> Finds a Cepheid's convection zone, asks about one layer of it, and follows it for a day.
program minimal
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_envelope, twocol_face, twocol_solar_luminosity, twocol_solar_mass
  implicit none

  type(twocol_envelope) :: envelope
  type(twocol_face) :: face
  real(dp), allocatable :: mass(:), convective(:)
  character(500) :: message
  integer :: faces, stat

  call envelope%create()
  call envelope%set("mass", 4.75_dp*twocol_solar_mass)  ! without stat, a failure stops the program
  call envelope%set("luminosity", 1000*twocol_solar_luminosity)
  call envelope%set("teff", 5400.0_dp)
  call envelope%set("points", 200)

  call envelope%relax(stat, message)
  if (stat /= 0) then
    print "(a)", trim(message)
    error stop 1
  end if
  call envelope%advance(86400.0_dp)

  call envelope%find_result("enclosed_mass", length=faces)
  allocate (mass(faces), convective(faces))
  call envelope%fetch("enclosed_mass", mass)
  call envelope%fetch("convective_luminosity", convective)
  call envelope%look_up(mass(maxloc(convective, dim=1)), face)
  print "(a, f5.1, a, f5.1, a)", "convection carries up to ", &
    100*face%convective_luminosity/face%total_luminosity, " % of the luminosity, at ", &
    face%convective_velocity/1e5_dp, " km/s"

  deallocate (mass, convective)
  call envelope%destroy()
end program minimal
