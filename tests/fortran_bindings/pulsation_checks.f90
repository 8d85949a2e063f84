module pulsation_checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use checks, only: expect, identical, result_of
  use twocol, only: twocol_at_mode_face, twocol_at_sample, twocol_bad_input, twocol_envelope, &
                    twocol_out_of_order
  implicit none
  private
  public :: check_modes, check_pulsation

contains

  subroutine check_modes(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), allocatable :: work(:, :), transposed(:, :)
    real(dp) :: periods(2)
    character(200) :: message
    integer :: faces, location, stat

    call envelope%find_modes(0, stat)
    call expect(stat == twocol_bad_input, "at least one mode")
    call envelope%find_modes(ibset(2, bit_size(2)/2), stat)  ! 2**32 + 2 with 8-byte integers
    call expect(stat == twocol_bad_input, "a count does not wrap round")
    call envelope%find_modes(2)
    call envelope%fetch("mode_period", periods)
    call expect(periods(2)/periods(1) > 0.65_dp .and. periods(2)/periods(1) < 0.8_dp, &
                "a Cepheid's period ratio")

    call envelope%find_result("radius", length=faces)
    call envelope%find_result("mode_work", location=location)
    call expect(location == twocol_at_mode_face, "a table by face and mode")
    allocate (work(faces, 2), transposed(2, faces))
    call envelope%fetch("mode_work", work)
    call expect(identical([work], result_of(envelope, "mode_work")), "the table in C's order")
    call expect(identical(work(1, :), [0.0_dp, 0.0_dp]), "no work below the base")
    call envelope%fetch("mode_work", transposed, stat, message)
    call expect(stat == twocol_bad_input .and. index(message, "face") > 0, message)
    call envelope%fetch("mode_work", work(:, 1:1), stat)
    call expect(stat == twocol_bad_input, "a table with too few modes is refused")
  end subroutine check_modes

  subroutine check_pulsation(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    real(dp) :: period, time, place(4), hotter(4)
    character(200) :: message
    integer :: location, stat
    type(twocol_envelope) :: other

    call other%create()
    call envelope%pulsate(1, stat)
    call expect(stat == twocol_out_of_order, "no pulsation before a kick")
    call envelope%find_cycle(0, neighbour=other, stat=stat)
    call expect(stat == twocol_bad_input, "no first guess from an envelope without a cycle")
    call envelope%tabulate_cycle(0, 1, other, stat)
    call expect(stat == twocol_bad_input, "nor for a row")
    call envelope%differentiate_cycle(0, "mass points", stat=stat, errmsg=message)
    call expect(stat == twocol_bad_input .and. index(message, "by points") > 0, message)
    call envelope%find_threshold(-1, stat)
    call expect(stat == twocol_bad_input, "a threshold needs a mode")
    call other%select_mode(stat)
    call expect(stat == twocol_out_of_order, "no selection without a state")
    call other%sequence_place(place)
    call other%set("teff", 5400*exp(0.03_dp))
    call other%sequence_place(hotter)
    call expect(abs(hotter(3) - place(3) - 1) < 1e-9_dp, "3 % in Teff is a neighbour's reach")
    call envelope%kick_two(1, 1.0e3_dp, 1, 1.0e3_dp, stat, message)
    call expect(stat == twocol_bad_input .and. index(message, "both") > 0, message)
    call other%destroy()
    call envelope%set_band_table("")
    call envelope%set("steps_per_period", 60)
    call envelope%kick(0, 1.0e3_dp)
    call envelope%pulsate(1)
    call envelope%fetch("linear_period", period)
    call envelope%find_result("sample_time", location=location)
    associate (times => result_of(envelope, "sample_time"))
      time = times(size(times)) - times(1)
    end associate
    call expect(location == twocol_at_sample .and. abs(time/period - 1) < 1e-6_dp, "one period")
  end subroutine check_pulsation

end module pulsation_checks
