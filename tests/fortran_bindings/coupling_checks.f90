!> Each check starts from a relaxed envelope of 150 points.
module coupling_checks
  use, intrinsic :: iso_fortran_env, only: dp => real64, int8, int64
  use checks, only: create_coarse, expect, identical, result_of
  use twocol, only: twocol_bad_input, twocol_block_bands, twocol_block_size, twocol_envelope, &
                    twocol_equation_name, twocol_face, twocol_file_error, twocol_out_of_order, &
                    twocol_response, twocol_solar_mass, twocol_unknown_name, twocol_warning
  implicit none
  private
  public :: check_base, check_checkpoints, check_equations, check_face, check_profile

  integer, parameter :: n = 150

contains

  subroutine check_base(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), parameter :: h = 1e-4_dp
    type(twocol_response) :: base, moved
    type(twocol_warning), allocatable :: warnings(:)
    integer :: stat

    call envelope%fetch_response(base)
    call expect(abs(base%teff/5400 - 1) < 1e-3_dp, "the response's Teff")
    call envelope%fetch_warnings(warnings)
    call expect(size(warnings) == 0, "no warning")
    call envelope%set_base(base%mass, luminosity=base%luminosity, stat=stat)
    call expect(stat == twocol_bad_input, "a base without radius or velocity to be refused")
    call envelope%set_base(base%mass, radius=base%radius*exp(h), luminosity=base%luminosity)
    call envelope%try_relax()
    call envelope%fetch_response(moved)
    call expect(abs(log(moved%pressure/base%pressure)/h/base%dlnp_dlnr - 1) < 0.02_dp .and. &
                abs(log(moved%temperature/base%temperature)/h/base%dlnt_dlnr - 1) < 0.02_dp, &
                "derivatives that match differences")
    call expect(abs(log(moved%teff/base%teff)/h/base%dlnteff_dlnr - 1) < 0.02_dp .and. &
                abs((moved%heat_content - base%heat_content)/h/base%dheat_dlnr - 1) < 0.02_dp, &
                "the same of Teff and the heat content")
    call envelope%set_base(base%mass + 0.9999_dp*(4.75_dp*twocol_solar_mass - base%mass), &
                           radius=0.95_dp*base%photosphere_radius, luminosity=base%luminosity)
    call envelope%try_relax()
    call envelope%fetch_warnings(warnings)
    call expect(size(warnings) > 0, "a warning on a shallow base")
    call expect(warnings(1)%name == "convection_at_closed_base" .and. &
                index(warnings(1)%text, "calibrated") > 0, warnings(1)%text)
    call envelope%relax(stat)
    call expect(stat == twocol_out_of_order, "no relax during a trial")
    call envelope%rollback()

    call envelope%set_base(base%mass, velocity=100.0_dp, luminosity=base%luminosity)
    call envelope%try_advance(1000.0_dp)
    call envelope%commit()
    call envelope%fetch_response(moved)
    call expect(abs(moved%velocity - 100) < 1e-6_dp .and. moved%radius > base%radius, "a piston")
    call envelope%set_base(base%mass/2, base%radius, luminosity=base%luminosity)
    call envelope%end_coupling()
    call envelope%advance(1.0_dp)  ! which that base would forbid
  end subroutine check_base

  subroutine check_face(envelope)
    type(twocol_envelope), intent(in) :: envelope
    character(*), parameter :: names(*) = [character(24) :: "total_luminosity", &
      "radiative_luminosity", "convective_luminosity", "kinetic_luminosity", "turbulent_pressure", &
      "velocity_up", "velocity_down", "convective_velocity", "mixing_coefficient", "nabla", &
      "dlrad_dnabla", "dlconv_dnabla"]
    type(twocol_face) :: f
    real(dp) :: values(n), fields(size(names))
    integer :: peak, i, stat

    peak = maxloc(result_of(envelope, "convective_luminosity"), dim=1)
    call envelope%fetch("enclosed_mass", values)
    call envelope%look_up(values(peak), f)
    fields = [f%total_luminosity, f%radiative_luminosity, f%convective_luminosity, &
              f%kinetic_luminosity, f%turbulent_pressure, f%velocity_up, f%velocity_down, &
              f%convective_velocity, f%mixing_coefficient, f%nabla, f%dlrad_dnabla, f%dlconv_dnabla]
    do i = 1, size(names)
      call envelope%fetch(names(i), values)
      call expect(f%inside .and. identical(fields(i:i), values(peak:peak)), names(i))
    end do
    call envelope%look_up(1.0_dp, f)
    call expect(.not. f%inside, "nothing below the base")
    call envelope%look_up(-1.0_dp, f, stat)
    call expect(stat == twocol_bad_input, "a negative mass to be refused")
  end subroutine check_face

  !> The envelope's own structure, handed over as strided and reversed sections.
  subroutine check_profile(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    type(twocol_envelope) :: guest
    type(twocol_response) :: star
    real(dp) :: faces(4, n), cells(4, n - 1), mass, peak, hole
    character(200) :: message
    integer :: stat

    call envelope%get("mass", mass)
    call envelope%fetch_response(star)
    call envelope%fetch("radius", faces(1, n:1:-1))
    call envelope%fetch("enclosed_mass", faces(2, n:1:-1))
    call envelope%fetch("density", cells(1, n - 1:1:-1))
    call envelope%fetch("temperature", cells(2, n - 1:1:-1))
    call envelope%fetch("peak_convective_flux", peak)
    faces(3, :) = star%luminosity
    cells(3, :) = 0.65_dp
    cells(4, :) = 0.015_dp

    call create_coarse(guest)
    call guest%load_host(mass, star%luminosity, star%photosphere_radius, faces(1, :), faces(2, :), &
                         cells(1, :), cells(2, :), x=cells(3, :), z=faces(3, :), stat=stat, &
                         errmsg=message)
    call expect(message == "z must have size 149, not 150", message)
    call guest%load_host(mass, star%luminosity, star%photosphere_radius, faces(1, :), faces(2, :), &
                         cells(1, :), cells(2, :), x=cells(3, :), z=cells(4, :))
    call guest%get("x", cells(3, 1))
    call guest%get("z", cells(4, 1))
    call expect(all(abs(cells(3:, 1) - [0.65_dp, 0.015_dp]) < 1e-12_dp), "the host's composition")
    call guest%destroy()

    call envelope%set_interior(mass, star%luminosity, star%photosphere_radius, faces(1, :), &
                               faces(2, :), cells(1, :), cells(2, :))
    call envelope%find_modes(1)
    call envelope%fetch("whole_star_hole", hole)
    call expect(abs(hole/faces(1, n) - 1) < 0.1_dp, "the modes of a star with that interior")
    call envelope%remove_interior()
    call envelope%write_whole_star("no_interior.gyre", stat)
    call expect(stat /= 0, "no whole star without an interior")
    call envelope%load_interior("absent.gyre", stat)
    call expect(stat /= 0, "no such interior")

    call envelope%set_profile(mass, star%luminosity, star%photosphere_radius, faces(1, :n - 1), &
                              faces(2, :n - 1), cells(1, :), cells(2, :), in_cells=.true., &
                              luminosity=faces(3, :n - 1), velocity=0*faces(3, :n - 1))
    call envelope%advance(1e4_dp)
    call envelope%fetch_on_host("convective_luminosity", faces(4, :n - 1))
    call expect(abs(maxval(faces(4, :n - 1))/star%luminosity/peak - 1) < 0.01_dp, "the same flux")
    call envelope%fetch_on_host("temperature", cells(3, :))
    call expect(all(abs(cells(3, 100:n - 2)/cells(2, 100:n - 2) - 1) < 1e-3_dp), &
                "the cells below the convection zone, in the host's order")
  end subroutine check_profile

  subroutine check_checkpoints(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    character(*), parameter :: access(2) = [character(10) :: "stream", "sequential"]
    character(*), parameter :: path = "fortran_checkpoint.nc"
    type(twocol_envelope) :: copies(4)
    integer(int8), allocatable :: bytes(:)
    integer(int64) :: length
    character(200) :: message
    integer :: i, unit, marker, stat

    do i = 1, size(copies)
      call copies(i)%create()
    end do
    call envelope%advance(1e4_dp)
    do i = 1, size(access)
      open (newunit=unit, status="scratch", form="unformatted", access=access(i), &
            action="readwrite")
      write (unit) 1
      call envelope%save(unit)
      write (unit) 2
      rewind (unit)
      call copies(i)%restore(unit, stat)
      call expect(stat == twocol_file_error, "no checkpoint among the host's own data")
      rewind (unit)
      read (unit) marker
      call copies(i)%restore(unit)
      read (unit) marker
      call expect(marker == 2, "the host's data to follow the checkpoint")
      call copies(i)%restore(unit, stat)
      call expect(stat == twocol_file_error, "no checkpoint at the end of the file")
      close (unit)
    end do
    open (newunit=unit, status="scratch", action="readwrite")
    call envelope%save(unit, stat, message)
    call expect(stat == twocol_file_error .and. index(message, "unformatted") > 0, message)
    close (unit)

    call envelope%save(bytes)
    call envelope%checkpoint_length(length)
    call copies(3)%save(bytes, stat)
    call expect(stat == twocol_out_of_order .and. size(bytes) == length, "a failure keeps bytes")
    call copies(3)%restore(bytes)
    bytes(length/2) = not(bytes(length/2))
    call copies(3)%restore(bytes, stat)
    call expect(stat /= 0, "a damaged checkpoint to be refused")

    call envelope%write(path)
    call copies(4)%read(path)
    open (newunit=unit, file=path, status="old", action="read")
    close (unit, status="delete")

    call envelope%advance(1e4_dp)
    do i = 1, size(copies)
      call copies(i)%advance(1e4_dp)
      call expect(identical(result_of(copies(i), "velocity_up"), &
                            result_of(envelope, "velocity_up")), "to continue bit for bit")
      call copies(i)%destroy()
    end do
  end subroutine check_checkpoints

  subroutine check_equations(envelope)
    type(twocol_envelope), intent(inout) :: envelope
    integer, parameter :: m = twocol_block_size, zone = 40
    real(dp), parameter :: dt = 1e3_dp, h = 1e-6_dp
    real(dp), dimension(m, n) :: unknowns, moved, above, below
    real(dp), allocatable :: jacobian(:, :, :, :)
    real(dp) :: rounding(m)  ! of a difference, from the size of the terms in each equation
    integer :: band, density, stat, i

    call expect(twocol_equation_name(m) /= "" .and. twocol_equation_name(m + 1) == "" .and. &
                twocol_unknown_name(0) == "", "names that count from 1")
    density = findloc([(twocol_unknown_name(i) == "ln_density_up", i=1, m)], .true., dim=1)
    allocate (jacobian(m, m, twocol_block_bands, n))
    call envelope%fetch_unknowns(unknowns(2:, :), stat)
    call expect(stat == twocol_bad_input, "too few rows to be refused")
    call envelope%fetch_unknowns(unknowns)
    call envelope%linearise(dt, unknowns, above, jacobian(:, :, 2:, :), stat)
    call expect(stat == twocol_bad_input, "too few bands to be refused")
    call envelope%linearise(dt, unknowns, above, jacobian)

    moved = unknowns
    moved(density, zone) = unknowns(density, zone) + h
    call envelope%linearise(dt, moved, above)
    moved(density, zone) = unknowns(density, zone) - h
    call envelope%linearise(dt, moved, below)
    do band = 1, twocol_block_bands
      i = zone + 3 - band
      rounding = 10*epsilon(h)/h*matmul(sum(abs(jacobian(:, :, :, i)), dim=3), abs(unknowns(:, i)))
      call expect(all(abs((above(:, i) - below(:, i))/(2*h) - jacobian(:, density, band, i)) <= &
                      1e-4_dp*abs(jacobian(:, density, band, i)) + rounding), &
                  "jacobian(equation, unknown, band, zone) to match differences")
    end do
    call envelope%try_unknowns(dt, unknowns)  ! a stationary state solves any step
    call envelope%commit()
    moved(density, zone) = unknowns(density, zone) + 0.1_dp
    call envelope%try_unknowns(dt, moved, stat)
    call expect(stat /= 0, "a wrong solution to be refused")
  end subroutine check_equations

end module coupling_checks
