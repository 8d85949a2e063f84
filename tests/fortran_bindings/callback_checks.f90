module callback_checks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use checks, only: create_coarse, expect, identical, result_of
  use twocol, only: twocol_callback_error, twocol_envelope, twocol_log_callback, twocol_matter, &
                    twocol_matter_callback, twocol_not_converged, twocol_progress, &
                    twocol_progress_callback
  implicit none
  private
  public :: borrowed_matter, check_host_star, check_matter, check_observers

  real(dp), parameter :: radiation_constant = 7.565733e-15_dp

  !> An ideal gas, and Kramers's opacity with a Planck mean.
  type, extends(twocol_matter_callback) :: simple_matter
    real(dp) :: gas_constant = 1e8_dp
    integer :: code = 0, calls = 0
    logical :: resizes = .false.
  contains
    procedure :: evaluate => evaluate_simple
  end type simple_matter

  !> The built-in matter of another envelope, as a host's.
  type, extends(twocol_matter_callback) :: borrowed_matter
    type(twocol_envelope) :: lender
    integer :: calls = 0
  contains
    procedure :: evaluate => evaluate_borrowed
  end type borrowed_matter

  type, extends(twocol_progress_callback) :: countdown
    integer :: left = 3
  contains
    procedure :: observe
  end type countdown

  type, extends(twocol_log_callback) :: line_counter
    integer :: lines = 0
  contains
    procedure :: log => count_line
  end type line_counter

contains

  subroutine evaluate_simple(self, cells, stat)
    class(simple_matter), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat

    cells%pressure = self%gas_constant*cells%density*cells%temperature
    cells%dlnp_dlnrho = 1
    cells%dlnp_dlnt = 1
    cells%energy = 1.5_dp*self%gas_constant*cells%temperature
    cells%dlne_dlnt = 1
    cells%opacity = 4e25_dp*cells%z*(1 + cells%x)*cells%density/cells%temperature**3.5_dp
    cells%dlnkappa_dlnrho = 1
    cells%dlnkappa_dlnt = -3.5_dp
    cells%planck_opacity = 30*cells%opacity
    cells%dlnplanck_dlnrho = 0.5_dp
    cells%dlnplanck_dlnt = -3
    if (self%resizes) cells%pressure = [cells%pressure, 1.0_dp]
    self%calls = self%calls + 1
    stat = self%code
  end subroutine evaluate_simple

  subroutine evaluate_borrowed(self, cells, stat)
    class(borrowed_matter), intent(inout) :: self
    type(twocol_matter), intent(inout) :: cells
    integer, intent(out) :: stat

    self%calls = self%calls + 1
    call self%lender%evaluate_matter(cells, stat)
  end subroutine evaluate_borrowed

  subroutine observe(self, progress, stat)
    class(countdown), intent(inout) :: self
    type(twocol_progress), intent(in) :: progress
    integer, intent(out) :: stat

    call expect(len(progress%stage) > 0 .and. progress%points > 0, "progress is filled in")
    self%left = self%left - 1
    stat = merge(0, 1, self%left > 0)
  end subroutine observe

  subroutine count_line(self, line)
    class(line_counter), intent(inout) :: self
    character(*), intent(in) :: line

    call expect(len(line) > 0 .and. index(line, achar(0)) == 0, "an ordinary string")
    self%lines = self%lines + 1
  end subroutine count_line

  logical function near(a, b)
    real(dp), intent(in) :: a(:), b(:)

    near = all(abs(a - b) <= 1e-6_dp*abs(b))
  end function near

  subroutine check_matter()
    type(twocol_envelope) :: envelope
    type(simple_matter), target :: gas, opacity
    type(twocol_matter) :: cells, built_in, direct
    character(300) :: message
    integer :: stat

    call envelope%create()
    call envelope%evaluate_matter(cells, stat)
    call expect(stat /= 0, "an empty batch to be refused")
    allocate (cells%density, source=[1e-6_dp, 1e-3_dp])
    allocate (cells%temperature, source=[1e5_dp, 1e6_dp])
    allocate (cells%x, source=[0.7_dp, 0.5_dp])
    allocate (cells%z, source=[0.02_dp, 0.01_dp])
    call envelope%evaluate_matter(cells)
    call expect(abs(cells%mu(2) - 0.733_dp) < 0.003_dp .and. &
                all(cells%nabla_ad > 0.25_dp .and. cells%nabla_ad < 0.4_dp) .and. &
                all(cells%gamma1 > 4/3.0_dp .and. cells%gamma1 < 5/3.0_dp) .and. &
                all(cells%heat_capacity > 2.5_dp*8.314e7_dp/cells%mu), "an ionised gas")
    built_in = cells
    direct = cells
    gas%gas_constant = 2e8_dp
    call gas%evaluate(direct, stat)

    call envelope%set_gas_callback(gas, includes_radiation=.true.)
    call envelope%set_opacity_callback(opacity)
    call envelope%evaluate_matter(cells)
    call expect(gas%calls > 1 .and. opacity%calls > 0, "each callback to get its own data")
    call expect(near([cells%pressure, cells%dlnp_dlnt, cells%energy, cells%dlne_dlnt], &
                     [direct%pressure, direct%dlnp_dlnt, direct%energy, direct%dlne_dlnt]), &
                "the host's gas")
    call expect(near([cells%opacity, cells%dlnkappa_dlnrho, cells%dlnkappa_dlnt], &
                     [direct%opacity, direct%dlnkappa_dlnrho, direct%dlnkappa_dlnt]), &
                "the host's opacity")
    call expect(near([cells%planck_opacity, cells%dlnplanck_dlnrho, cells%dlnplanck_dlnt], &
                     [direct%planck_opacity, direct%dlnplanck_dlnrho, direct%dlnplanck_dlnt]), &
                "the host's Planck mean")
    call envelope%set_gas_callback(gas)
    call envelope%evaluate_matter(cells)
    call expect(near(cells%pressure, direct%pressure + radiation_constant*cells%temperature**4/3), &
                "radiation to be added to a gas without it")

    opacity%code = -42
    call envelope%relax(stat, message)
    call expect(stat == twocol_callback_error .and. index(message, "-42") > 0, message)
    opacity%code = 0
    gas%resizes = .true.
    call envelope%evaluate_matter(cells, stat)
    call expect(stat == twocol_callback_error, "a resized array to end the call")

    call envelope%set_gas_callback()
    call envelope%set_opacity_callback()
    call envelope%evaluate_matter(cells)
    call expect(identical([cells%pressure, cells%opacity], [built_in%pressure, built_in%opacity]), &
                "the built-in matter to return")
    call envelope%destroy()
  end subroutine check_matter

  subroutine check_host_star()
    type(twocol_envelope) :: envelope
    type(borrowed_matter), target :: matter

    call create_coarse(matter%lender)
    call matter%lender%relax()
    call create_coarse(envelope)
    call envelope%set_gas_callback(matter, includes_radiation=.true.)
    call envelope%set_opacity_callback(matter)
    call envelope%relax()
    call expect(matter%calls > 10, "the host's matter to be used")
    call expect(all(abs(result_of(envelope, "peak_convective_flux") - &
                        result_of(matter%lender, "peak_convective_flux")) < 1e-5_dp), &
                "the same star from the same matter")
    call envelope%destroy()
    call matter%lender%destroy()
  end subroutine check_host_star

  subroutine check_observers()
    type(twocol_envelope) :: envelope
    type(countdown), target :: watcher
    type(line_counter), target :: counter
    integer :: stat, lines

    call create_coarse(envelope)
    call envelope%set_progress_callback(watcher)
    call envelope%relax(stat)
    call expect(stat == twocol_not_converged .and. watcher%left == 0, "a callback stops the run")
    call envelope%set_progress_callback()
    call envelope%set_log_callback(counter)
    call envelope%relax()
    call expect(watcher%left == 0 .and. counter%lines > 0, "a log, and no more progress")
    lines = counter%lines
    call envelope%set_log_callback()
    call envelope%relax()
    call expect(counter%lines == lines, "no more lines")
    call envelope%destroy()
  end subroutine check_observers

end module callback_checks
