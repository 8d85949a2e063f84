module basic_checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use checks, only: expect
  use twocol, only: twocol_at_face, twocol_bad_input, twocol_describe_parameter, twocol_envelope, &
                    twocol_file_error, twocol_integer, twocol_out_of_order, &
                    twocol_parameter_count, twocol_parameter_info, twocol_parameter_names, &
                    twocol_solar_luminosity, twocol_solar_mass, twocol_start_kokkos, twocol_version
  implicit none
  private
  public :: check_parameters, check_failures, check_results, check_second_names

contains

  subroutine check_second_names()
    type(twocol_envelope) :: a, b, list(2)
    character(200) :: text
    integer :: points, stat

    call a%create()
    call a%set("points", 150)
    b = a
    call b%set("points", 160)
    call b%create()
    call a%get("points", points)
    call expect(points == 160, "an envelope to survive the creation of another under its alias")
    call b%get("points", points)
    call expect(points == 500, "that one to be new")
    call b%destroy()

    list = a
    call a%create()  ! most likely at the same address
    call list(1)%get("points", points, stat, text)
    call expect(stat == twocol_bad_input .and. index(text, "another name") > 0, "a clear error")
    call list(2)%destroy()
    call a%get("points", points)
    b = a
    call b%destroy()
    call a%destroy()
  end subroutine check_second_names

  subroutine check_parameters(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    character(20), parameter :: padded = "points"
    real(dp) :: value
    integer :: points, stat, threads
    logical :: printed
    type(twocol_parameter_info) :: info

    call twocol_start_kokkos(threads, stat)
    call expect(stat == 0 .and. threads >= 1, "Kokkos to start")
    call envelope%get("mass", value)
    call expect(abs(value/twocol_solar_mass - 4.75_dp) < 1e-14_dp, "the library's solar mass")
    call envelope%get("luminosity", value)
    call expect(abs(value/twocol_solar_luminosity - 1000) < 1e-11_dp, "its solar luminosity")
    call envelope%set(padded, 150)
    call envelope%get("points", points)
    call expect(points == 150, "an integer, under a padded name")
    call envelope%set("paper_advection", .true.)
    call envelope%get("paper_advection", printed)
    call expect(printed, "a logical")
    call envelope%set("paper_advection", .false.)
    call envelope%get("x", points, stat)
    call expect(stat == twocol_bad_input, "no silent rounding to an integer")
    call expect(any(twocol_parameter_names() == "updraft_fraction"), "a list of parameters")
    call twocol_describe_parameter(findloc(twocol_parameter_names() == "points", .true., 1), info)
    call expect(info%name == "points" .and. info%type == twocol_integer .and. &
                info%minimum < info%default_value .and. info%default_value < info%maximum, &
                "a parameter's description")
    call twocol_describe_parameter(twocol_parameter_count() + 1, info, stat)
    call expect(stat == twocol_bad_input, "no parameter beyond the last")
    call expect(verify(trim(twocol_version()), "0123456789.") == 0 .and. twocol_version() /= "", &
                "a version")
  end subroutine check_parameters

  subroutine check_failures(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    type(twocol_envelope) :: never_created
    character(200) :: message
    character(:), allocatable :: text
    real(dp) :: r(20), table(2, 20)
    integer :: stat, k

    call never_created%relax(stat=stat, errmsg=message)
    call expect(stat == twocol_bad_input .and. index(message, "created") > 0, message)
    call envelope%set("tef", 5000, stat, message)
    call expect(stat == twocol_bad_input .and. index(message, "'teff'") > 0, message)
    call envelope%message(text)
    call expect(text == message, "the message on its own")
    call envelope%load_model("no such model", stat)
    call expect(stat == twocol_file_error .and. envelope%result_count() == 0, "no state yet")
    call envelope%load_model_with("no such model", z=0.01_dp, stat=stat)
    call expect(stat == twocol_file_error, "no model, whatever the composition")
    call envelope%write_gyre("unwritten.gyre", stat)
    call expect(stat == twocol_out_of_order, "no GYRE file without a state")
    call envelope%advance(1.0_dp, stat=stat)
    call expect(stat == twocol_out_of_order, "no advance without a state")
    call envelope%set_opacity_tables([character(30) :: "no such table", "nor this"], stat, message)
    call expect(stat == twocol_file_error .and. index(message, "no such table:") > 0, message)

    r = [(real(k, dp), k=1, 20)]
    table = 1
    table(2, 7) = -1
    call envelope%load_host(20.0_dp, 1.0_dp, 20.0_dp, r, r, table(1, :), table(2, :), &
                            stat=stat, errmsg=message)
    call expect(index(message, "temperature") == 1 .and. index(message, "point 7 ") > 0, message)
    call envelope%load_host(20.0_dp, 1.0_dp, 20.0_dp, r, r(2:), r, r, stat=stat, errmsg=message)
    call expect(stat == twocol_bad_input .and. index(message, "size") > 0, message)
  end subroutine check_failures

  subroutine check_results(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), allocatable :: strided(:, :)
    real(dp) :: peak, luminosity, before, after
    character(:), allocatable :: text
    integer :: faces, location, stat

    call envelope%relax()
    call expect(any(envelope%result_names() == "velocity_up"), "a list of results")
    call envelope%find_result("radius", length=faces, units=text, location=location)
    call expect(faces == 150 .and. text == "cm" .and. location == twocol_at_face, "a description")
    call envelope%describe_result(envelope%result_count() + 1, text, stat)
    call expect(stat == twocol_bad_input, "no result beyond the last")
    call envelope%fetch("origin", text)
    call expect(text == "radiative model", text)

    allocate (strided(2, faces))
    call envelope%fetch("radius", strided(1, :))
    call envelope%fetch("convective_luminosity", strided(2, :))
    call envelope%fetch("peak_convective_flux", peak)
    call envelope%get("luminosity", luminosity)
    call expect(all(strided(1, 2:) > strided(1, :faces - 1)), "radius rises")
    call expect(abs(maxval(strided(2, :))/luminosity - peak) < 1e-12_dp, "array and scalar agree")
    call envelope%fetch("radius", strided(1, 2:), stat)
    call expect(stat == twocol_bad_input, "an array of the wrong size is refused")

    call envelope%fetch("time", before)
    call envelope%advance(1000.0_dp)
    call envelope%fetch("time", after)
    call expect(abs(after - before - 1000) < 1, "time advances")
  end subroutine check_results

end module basic_checks
