module study_checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use checks, only: expect, identical
  use twocol, only: twocol_bad_input, twocol_cell, twocol_column, twocol_envelope, twocol_finding, &
                    twocol_preset_name, twocol_solar_mass, twocol_text, twocol_warning
  implicit none
  private
  public :: check_edges, check_table

contains

  subroutine check_table(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    type(twocol_finding), allocatable :: findings(:)
    type(twocol_warning), allocatable :: warnings(:)
    type(twocol_column) :: column
    type(twocol_cell) :: cell
    real(dp) :: mass, period, periods(1)
    integer :: rows, stat

    call expect(twocol_preset_name(1) == "paper" .and. twocol_preset_name(0) == "", "presets")
    call envelope%set_stars([character(8) :: "Mass", "Teff [K]"], &
                            reshape([character(4) :: "4", "5500", "5", "warm"], [2, 2]))
    call envelope%fetch_findings(findings, warnings)
    call expect(size(findings) == 0 .and. warnings(1)%name == "default_used", "the table's warning")
    call envelope%describe_column(2, column)
    call envelope%describe_cell(1, 2, cell)
    call expect(column%parameter == "teff" .and. cell%text == "5500", "(column, row)")
    call envelope%use_row(2, stat)
    call expect(stat == twocol_bad_input, "a word for a number")
    call envelope%read_stars("absent.csv", rows, stat=stat)
    call expect(stat /= 0 .and. rows == 0, "no such file")

    call envelope%use_row(1)
    call envelope%tabulate(1, .false.)
    call envelope%fetch_finding("period_days_0", period)
    call envelope%fetch("mode_period", periods)
    call expect(identical([period], periods/86400), "the row holds the mode")
    call envelope%set("mass", twocol_solar_mass)
    call envelope%get_used("mass", mass)
    call expect(identical([mass], [4*twocol_solar_mass]), "the mass that was used")
    call envelope%summarise(0, .true.)
    call envelope%fetch_findings(findings)
    call expect(findings(2)%name == "diagnosis" .and. findings(2)%type == twocol_text, "a text")
    call envelope%fetch_finding("cycle_period_days", period, stat)
    call expect(stat == twocol_bad_input, "an empty cell is no number")
  end subroutine check_table

  subroutine check_edges(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    real(dp) :: blue, red

    call envelope%create()
    call envelope%use_preset("calibrated")
    call envelope%set("points", 100)
    call envelope%set("mass", 4*twocol_solar_mass)
    call envelope%find_edges(5200.0_dp, 6400.0_dp)
    call envelope%fetch_finding("blue_teff_0", blue)
    call envelope%fetch_finding("red_teff_0", red)
    call expect(blue - red > 200 .and. blue - red < 900, "the width of the strip")
  end subroutine check_edges

end module study_checks
