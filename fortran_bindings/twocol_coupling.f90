!> What a host hands over, and the calls that move the state on.
module twocol_coupling
  use, intrinsic :: iso_c_binding, only: c_loc, c_null_char, c_null_ptr, c_ptr, c_sizeof
  use, intrinsic :: iso_fortran_env, only: real64
  use twocol_c_interface, only: twocol_load_host, twocol_load_model, twocol_set_base, &
    twocol_load_model_with, twocol_set_interior, twocol_load_interior, twocol_write_whole_star, &
    twocol_set_profile, twocol_relax, twocol_advance, twocol_try_relax, twocol_try_advance, &
    twocol_commit, twocol_rollback
  use twocol_c_structs, only: c_base, c_host
  use twocol_types, only: twocol_bad_input
  use twocol_handle, only: fail, report
  use twocol_callbacks, only: with_callbacks
  implicit none
  private

  public :: with_coupling

  integer, parameter :: as_model = 1, as_profile = 2, as_interior = 3  ! what a host hands over

  type, abstract, extends(with_callbacks) :: with_coupling
  contains
    procedure :: load_host, load_model, load_model_with, set_base, set_profile, end_coupling
    procedure :: set_interior, remove_interior, load_interior, write_whole_star
    procedure :: relax, advance, try_relax, try_advance, commit, rollback
  end type with_coupling

contains

  !> Replaces the state by the host's envelope. All arrays run inward, or all outward, and `mass` is
  !> enclosed. Density, temperature, x and z lie between the points if they have one entry fewer.
  !> Otherwise they lie at the points or, with `in_cells`, each just inside its point, as in MESA.
  subroutine load_host(self, total_mass, surface_luminosity, photosphere_radius, radius, mass, &
                       density, temperature, velocity, luminosity, x, z, in_cells, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    real(real64), intent(in) :: total_mass, surface_luminosity, photosphere_radius
    real(real64), intent(in) :: radius(:), mass(:), density(:), temperature(:)
    real(real64), intent(in), optional :: velocity(:), luminosity(:), x(:), z(:)
    logical, intent(in), optional :: in_cells
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call hand_over(self, as_model, [total_mass, surface_luminosity, photosphere_radius], radius, &
                   mass, density, temperature, velocity, luminosity, x, z, in_cells, stat, errmsg)
  end subroutine load_host

  !> The same from a file: a MESA profile or saved model, GYRE, FGONG, a table or netCDF.
  subroutine load_model(self, path, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_load_model(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine load_model

  !> The same with x and z at all depths, in place of the file's.
  subroutine load_model_with(self, path, x, z, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    character(*), intent(in) :: path
    real(real64), intent(in), optional, target :: x, z
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: x_address, z_address

    x_address = c_null_ptr
    z_address = c_null_ptr
    if (present(x)) x_address = c_loc(x)
    if (present(z)) z_address = c_loc(z)
    call report(self, twocol_load_model_with(self%live(), trim(path)//c_null_char, x_address, &
                                             z_address), stat, errmsg)
  end subroutine load_model_with

  !> Profile coupling: the host's structure at the start of its step, given as to load_host.
  subroutine set_profile(self, total_mass, surface_luminosity, photosphere_radius, radius, mass, &
                         density, temperature, velocity, luminosity, x, z, in_cells, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    real(real64), intent(in) :: total_mass, surface_luminosity, photosphere_radius
    real(real64), intent(in) :: radius(:), mass(:), density(:), temperature(:)
    real(real64), intent(in), optional :: velocity(:), luminosity(:), x(:), z(:)
    logical, intent(in), optional :: in_cells
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call hand_over(self, as_profile, [total_mass, surface_luminosity, photosphere_radius], radius, &
                   mass, density, temperature, velocity, luminosity, x, z, in_cells, stat, errmsg)
  end subroutine set_profile

  !> Envelope coupling: twocol owns everything above the point that encloses `mass`. Give its
  !> radius, or else the velocity by which an advance moves it.
  subroutine set_base(self, mass, radius, velocity, luminosity, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    real(real64), intent(in) :: mass
    real(real64), intent(in), optional :: radius, velocity
    real(real64), intent(in) :: luminosity
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_base), target :: base

    if (.not. (present(radius) .or. present(velocity))) then
      call fail(twocol_bad_input, "the base needs a radius or a velocity", stat, errmsg)
      return
    end if
    base = c_base(c_sizeof(base), mass, 0.0_real64, 0.0_real64, luminosity)
    if (present(radius)) base%radius = radius
    if (present(velocity)) base%velocity = velocity
    call report(self, twocol_set_base(self%live(), c_loc(base)), stat, errmsg)
  end subroutine set_base

  !> Forgets the base or the profile.
  subroutine end_coupling(self, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_set_base(self%live(), c_null_ptr), stat, errmsg)
  end subroutine end_coupling

  !> A star from its centre outward, given as to load_host. find_modes then finds the whole star's.
  subroutine set_interior(self, total_mass, surface_luminosity, photosphere_radius, radius, mass, &
                          density, temperature, velocity, luminosity, x, z, in_cells, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    real(real64), intent(in) :: total_mass, surface_luminosity, photosphere_radius
    real(real64), intent(in) :: radius(:), mass(:), density(:), temperature(:)
    real(real64), intent(in), optional :: velocity(:), luminosity(:), x(:), z(:)
    logical, intent(in), optional :: in_cells
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call hand_over(self, as_interior, [total_mass, surface_luminosity, photosphere_radius], &
                   radius, mass, density, temperature, velocity, luminosity, x, z, in_cells, &
                   stat, errmsg)
  end subroutine set_interior

  subroutine remove_interior(self, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_set_interior(self%live(), c_null_ptr), stat, errmsg)
  end subroutine remove_interior

  !> As set_interior, from a model's file.
  subroutine load_interior(self, path, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_load_interior(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine load_interior

  !> The interior and the envelope as one model: FGONG if the path ends in .fgong, and else GYRE's.
  subroutine write_whole_star(self, path, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_write_whole_star(self%live(), trim(path)//c_null_char), stat, errmsg)
  end subroutine write_whole_star

  !> Finds the stationary state.
  subroutine relax(self, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_relax(self%live()), stat, errmsg)
  end subroutine relax

  !> Takes as many steps as the duration needs.
  subroutine advance(self, duration, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    real(real64), intent(in) :: duration  !< s
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_advance(self%live(), duration), stat, errmsg)
  end subroutine advance

  !> A trial starts from the committed state, and replaces the trial before it.
  subroutine try_relax(self, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_try_relax(self%live()), stat, errmsg)
  end subroutine try_relax

  subroutine try_advance(self, duration, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    real(real64), intent(in) :: duration  !< s
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_try_advance(self%live(), duration), stat, errmsg)
  end subroutine try_advance

  subroutine commit(self, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_commit(self%live()), stat, errmsg)
  end subroutine commit

  !> Drops the trial, if there is one, and any base or profile set since the last commit.
  subroutine rollback(self, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(self, twocol_rollback(self%live()), stat, errmsg)
  end subroutine rollback

  subroutine hand_over(self, role, star, radius, mass, density, temperature, velocity, &
                       luminosity, x, z, in_cells, stat, errmsg)
    class(with_coupling), intent(inout) :: self
    integer, intent(in) :: role
    real(real64), intent(in) :: star(3)  !< mass, luminosity and radius
    real(real64), intent(in) :: radius(:), mass(:), density(:), temperature(:)
    real(real64), intent(in), optional :: velocity(:), luminosity(:), x(:), z(:)
    logical, intent(in), optional :: in_cells
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(real64), allocatable, target :: columns(:, :)  ! contiguous, whatever the host's strides
    type(c_host), target :: host
    character(100) :: fault
    integer :: points, cells, used

    points = size(radius)
    cells = points
    if (size(density) == points - 1) cells = points - 1
    host%size = c_sizeof(host)
    host%points = points
    host%cells = merge(cells, 0, cells < points)
    if (present(in_cells)) then
      if (in_cells) host%cells = cells
    end if
    host%total_mass = star(1)
    host%surface_luminosity = star(2)
    host%photosphere_radius = star(3)

    allocate (columns(max(points, 1), 8))
    used = 0
    fault = ""
    call place("radius", points, host%radius, radius)
    call place("mass", points, host%mass, mass)
    call place("density", cells, host%density, density)
    call place("temperature", cells, host%temperature, temperature)
    call place("velocity", points, host%velocity, velocity)
    call place("luminosity", points, host%luminosity, luminosity)
    call place("x", cells, host%x, x)
    call place("z", cells, host%z, z)
    if (fault /= "") then
      call fail(twocol_bad_input, trim(fault), stat, errmsg)
    else if (role == as_interior) then
      call report(self, twocol_set_interior(self%live(), c_loc(host)), stat, errmsg)
    else if (role == as_profile) then
      call report(self, twocol_set_profile(self%live(), c_loc(host)), stat, errmsg)
    else
      call report(self, twocol_load_host(self%live(), host), stat, errmsg)
    end if

  contains

    subroutine place(name, length, address, values)
      character(*), intent(in) :: name
      integer, intent(in) :: length
      type(c_ptr), intent(out) :: address
      real(real64), intent(in), optional :: values(:)

      address = c_null_ptr
      if (.not. present(values) .or. fault /= "") return
      if (size(values) /= length) then
        write (fault, "(2a, i0, a, i0)") name, " must have size ", length, ", not ", size(values)
        return
      end if
      used = used + 1
      columns(:length, used) = values
      address = c_loc(columns(1, used))
    end subroutine place

  end subroutine hand_over

end module twocol_coupling
