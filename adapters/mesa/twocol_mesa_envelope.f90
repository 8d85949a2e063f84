!> Envelope coupling: MESA's model ends at a matching point, and twocol is its outer boundary.
module twocol_mesa_envelope
  use const_def, only: dp, msun, rsun
  use star_def, only: keep_going, max_star_handles, redo, retry
  use twocol, only: twocol_ok, twocol_response
  use twocol_mesa_boundary, only: base_point, boundary, by_luminosity, by_mass, by_mass_above, &
                                  by_radius, linearise, ln_p, ln_t
  use twocol_mesa_cut, only: cut_surface, face_pressure
  use twocol_mesa_surface, only: mesa_surface, place_photosphere, restore_depth
  use twocol_mesa_way, only: mesa_way, name_length
  implicit none
  private

  public :: envelope_way

  real(dp), parameter :: largest_move = 0.3_dp    ! of ln(mass above) in one step
  real(dp), parameter :: first_zone = 0.02_dp     ! its mass over the envelope's
  real(dp), parameter :: least_contrast = 5       ! of the matching temperature to Teff
  integer, parameter :: most_redos = 2

  !> What a step starts from, and all that a photo needs.
  type :: step_start
    type(boundary) :: condition
    real(dp) :: move = 0          ! the change of ln(mass above) that a full step makes
    real(dp) :: thermal_time = 1  ! of the envelope, s
    real(dp) :: nabla = 0         ! dln T/dln P at the matching point
  end type step_start

  type, extends(mesa_way) :: envelope_way
    real(dp) :: matching_temperature = 1e5_dp  !< K
    real(dp) :: most_mass = 0.003_dp  !< above the matching point, as a share of the star's
    real(dp) :: tolerance = 0.01_dp   !< a step is redone if the response erred more in ln P or ln T

    type(step_start), private :: start
    type(boundary), private :: latest  ! from the end of the step's latest try
    real(dp), private :: latest_dt = 0  ! of that try; 0 before the first
    integer, private :: redos = 0
    logical, private :: in_step = .false.
    type(mesa_surface), private :: surface
  contains
    procedure :: connect, start_up, start_step, check_model, finish_step, state, set_state, &
      columns, before_history, after_history
  end type envelope_way

  type :: link
    class(envelope_way), pointer :: way => null()
  end type link

  type(link) :: links(max_star_handles)  ! by the star's id

contains

  subroutine connect(self)
    class(envelope_way), intent(inout), target :: self

    self%name = "envelope"
    allocate (self%envelope)
    links(self%star%id)%way => self
  end subroutine connect

  !> Up to here MESA has built or loaded its model with its own atmosphere.
  subroutine start_up(self, restart, ierr)
    class(envelope_way), intent(inout) :: self
    logical, intent(in) :: restart
    integer, intent(out) :: ierr

    ierr = 0
    if (.not. restart) call match_first_model(self, ierr)
    if (ierr /= 0) return
    associate (s => self%star)
      s%other_surface_pt => surface_pt
      s%other_gradr_factor => follow_model
      s%other_after_struct_burn_mix => end_try
      s%use_other_surface_pt = .true.
      s%use_other_gradr_factor = .true.
      s%use_other_after_struct_burn_mix = .true.
      call self%surface%take_limits(s)
    end associate
  end subroutine start_up

  subroutine match_first_model(self, ierr)
    class(envelope_way), intent(inout) :: self
    integer, intent(out) :: ierr
    type(base_point) :: base
    real(dp) :: mass_above, own(2)
    character(500) :: message

    associate (s => self%star, condition => self%start%condition)
      call cut_surface(s, max(self%matching_temperature, least_contrast*s%teff), &
                       self%most_mass*s%mstar, mass_above, ierr)
      if (ierr /= 0) return
      own = log([face_pressure(s), s%t(1)*(face_pressure(s)/s%peos(1))**s%gradt(1)])
      base = base_point(s%r(1), s%l(1), mass_above, s%mstar)
      call solve(self, base, condition, ierr, message)
      if (ierr == twocol_ok) then  ! once more, with the mass that gives MESA's pressure
        base%mass_above = mass_above*exp((own(ln_p) - condition%value(ln_p))/ &
                                         max(condition%slope(ln_p, by_mass_above), 0.5_dp))
        call solve(self, base, condition, ierr, message)
      end if
      if (ierr /= twocol_ok) then
        call self%say("no envelope fits the first model: "//message)
        return
      end if
      condition%offset = own - condition%value
      ! For a profile of the first model, which MESA writes without looking for its photosphere.
      s%teff = s%teff*sqrt(s%photosphere_r*rsun/(condition%radius_ratio*s%r(1)))
      s%photosphere_r = condition%radius_ratio*s%r(1)/rsun
    end associate
    call accept(self)
  end subroutine match_first_model

  !> A trial for the stationary envelope, with the present mass and surface composition.
  subroutine solve(self, base, condition, stat, message)
    class(envelope_way), intent(inout) :: self
    type(base_point), intent(in) :: base
    type(boundary), intent(out) :: condition
    integer, intent(out) :: stat
    character(*), intent(inout) :: message
    type(twocol_response) :: response

    call self%gas%take_mixture()
    associate (envelope => self%envelope, s => self%star)
      call envelope%rollback()
      call envelope%set("mass", base%mass, stat, message)
      if (stat == twocol_ok) call envelope%set("x", s%x(1), stat, message)
      if (stat == twocol_ok) call envelope%set("z", min(s%z(1), 1 - s%x(1)), stat, message)
      if (stat == twocol_ok) call envelope%set_base(base%mass - base%mass_above, base%radius, &
                                    luminosity=base%luminosity, stat=stat, errmsg=message)
      if (stat == twocol_ok) call envelope%try_relax(stat, message)
      if (stat == twocol_ok) call envelope%fetch_response(response, stat, message)
    end associate
    if (stat == twocol_ok) condition = linearise(base, response)
  end subroutine solve

  !> Commits the envelope of start%condition, and plans the next step from it.
  subroutine accept(self)
    class(envelope_way), intent(inout) :: self
    type(twocol_response) :: response
    real(dp) :: to_temperature, to_most_mass

    call self%print_warnings()
    call self%envelope%commit()
    call self%envelope%fetch_response(response)
    associate (s => self%star, start => self%start, base => self%start%condition%about)
      ! T rises with the mass above to a power below 1/2, so this never overshoots.
      to_temperature = 2*log(max(self%matching_temperature, least_contrast*response%teff)/ &
                             response%temperature)
      to_most_mass = log(self%most_mass*base%mass/base%mass_above)/2
      start%move = max(-largest_move, min(largest_move, to_temperature, to_most_mass))
      start%thermal_time = s%cp(1)*s%t(1)*base%mass_above/base%luminosity
      start%nabla = s%gradt(1)
    end associate
  end subroutine accept

  subroutine start_step(self)
    class(envelope_way), intent(inout) :: self

    self%in_step = .true.
    self%latest_dt = 0
    associate (s => self%star, base => self%start%condition%about)
      ! MESA's default would waste zones, with steps in pressure near rounding.
      s%max_surface_cell_dq = max(first_zone*base%mass_above/s%xmstar/s%mesh_delta_coeff, &
                                  10*s%min_dq)
    end associate
  end subroutine start_step

  logical function check_model(self) result(ends)
    class(envelope_way), intent(inout) :: self

    ends = self%surface%reached_limit(self%star)
  end function check_model

  !> MESA also comes here when it stops, with or without a solved step.
  subroutine finish_step(self)
    class(envelope_way), intent(inout) :: self
    logical :: ignored

    if (is_repeat(self)) then
      self%start%condition = self%latest
      call accept(self)
      ignored = self%check_model()  ! MESA skips it when one of its own conditions ends the run
    else
      call self%envelope%rollback()
    end if
    self%in_step = .false.
    self%latest_dt = 0
    call restore_depth(self%star)
  end subroutine finish_step

  !> Whether twocol has been solved for the end of a try of the present length.
  logical function is_repeat(self)
    class(envelope_way), intent(in) :: self

    is_repeat = self%latest_dt > 0 .and. abs(self%star%dt - self%latest_dt) <= 0
  end function is_repeat

  !> How much of a full step's change the boundary makes. A retry makes less, and so does a step
  !> too short for the outer zones to radiate the heat of it.
  real(dp) function pace(self)
    class(envelope_way), intent(in) :: self

    pace = 0
    if (.not. self%in_step) return
    associate (s => self%star)
      pace = min(1.0_dp, s%dt/s%dt_start)*min(1.0_dp, s%dt_start/self%start%thermal_time)
    end associate
  end function pace

  type(base_point) function present_base(self)
    class(envelope_way), intent(in) :: self

    associate (s => self%star, before => self%start%condition%about)
      present_base = base_point(s%r(1), s%l(1), &
                                before%mass_above*exp(pace(self)*self%start%move), s%mstar)
    end associate
  end function present_base

  type(boundary) function present_condition(self) result(condition)
    class(envelope_way), intent(in) :: self

    condition = self%start%condition
    if (is_repeat(self)) condition = self%latest
    condition%offset = self%start%condition%faded_offset(pace(self))
  end function present_condition

  subroutine surface_pt(id, skip_partials, lnt, dlnt_dl, dlnt_dlnr, dlnt_dlnm, dlnt_dlnkap, &
                        lnp, dlnp_dl, dlnp_dlnr, dlnp_dlnm, dlnp_dlnkap, ierr)
    integer, intent(in) :: id
    logical, intent(in) :: skip_partials
    real(dp), intent(out) :: lnt, dlnt_dl, dlnt_dlnr, dlnt_dlnm, dlnt_dlnkap, &
                             lnp, dlnp_dl, dlnp_dlnr, dlnp_dlnm, dlnp_dlnkap
    integer, intent(out) :: ierr
    type(boundary) :: condition
    real(dp) :: values(2)

    associate (way => links(id)%way, s => links(id)%way%star)
      ierr = merge(0, -1, s%l(1) > 0)
      if (ierr /= 0) then
        s%retry_message = "twocol: the luminosity at the matching point is not positive"
        return
      end if
      condition = present_condition(way)
      values = condition%at(present_base(way)) + condition%offset
      lnp = values(ln_p)
      ! MESA carries this pressure to the middle of zone 1, but not this temperature.
      lnt = values(ln_t) + way%start%nabla*condition%slope(ln_p, by_mass_above)* &
            log(1 + s%dm(1)/(2*condition%about%mass_above))
      dlnp_dl = condition%slope(ln_p, by_luminosity)/s%l(1)
      dlnt_dl = condition%slope(ln_t, by_luminosity)/s%l(1)
    end associate
    dlnp_dlnr = condition%slope(ln_p, by_radius)
    dlnt_dlnr = condition%slope(ln_t, by_radius)
    dlnp_dlnm = condition%slope(ln_p, by_mass)
    dlnt_dlnm = condition%slope(ln_t, by_mass)
    dlnp_dlnkap = 0
    dlnt_dlnkap = 0
  end subroutine surface_pt

  !> Takes the place of other_gradr_factor, which MESA calls whenever it evaluates its model.
  subroutine follow_model(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr
    real(dp) :: ratio

    ierr = 0
    associate (way => links(id)%way, s => links(id)%way%star)
      s%gradr_factor(:s%nz) = 1
      ratio = way%start%condition%radius_ratio
      if (is_repeat(way)) then  ! a redo goes back to the step's start, which is then the nearer
        if (abs(s%r(1) - way%latest%about%radius) <= &
            abs(s%r(1) - way%start%condition%about%radius)) ratio = way%latest%radius_ratio
      end if
      call place_photosphere(s, ratio*s%r(1))
    end associate
  end subroutine follow_model

  !> MESA's solver has converged: solves the envelope on that base, and judges the response by it.
  subroutine end_try(id, dt, res)
    integer, intent(in) :: id
    real(dp), intent(in) :: dt
    integer, intent(out) :: res
    type(boundary) :: used, solved
    type(base_point) :: base
    character(500) :: message
    real(dp) :: error(2)
    integer :: stat

    associate (way => links(id)%way, s => links(id)%way%star)
      used = present_condition(way)
      base = present_base(way)
      if (.not. is_repeat(way)) way%redos = 0
      call solve(way, base, solved, stat, message)
      if (stat /= twocol_ok) then
        call way%say(message)
        s%retry_message = "twocol found no envelope"
        way%latest_dt = 0
        res = retry
        return
      end if

      error = used%at(base) - solved%value
      solved%offset = used%offset + error
      way%latest = solved
      way%latest_dt = dt
      call place_photosphere(s, solved%radius_ratio*s%r(1))
      res = keep_going
      if (.not. way%in_step) then  ! MESA's relax operations call no hook at the end of a step
        way%start%condition = solved
        call way%envelope%commit()
        way%latest_dt = 0
      else if (maxval(abs(error)) > way%tolerance .and. way%redos < most_redos) then
        way%redos = way%redos + 1
        res = redo
      end if
    end associate
  end subroutine end_try

  function state(self) result(numbers)
    class(envelope_way), intent(in) :: self
    real(dp), allocatable :: numbers(:)

    numbers = transfer(self%start, [0.0_dp])
  end function state

  subroutine set_state(self, numbers)
    class(envelope_way), intent(inout) :: self
    real(dp), intent(in) :: numbers(:)

    self%start = transfer(numbers, self%start)
  end subroutine set_state

  subroutine columns(self, names, values)
    class(envelope_way), intent(in) :: self
    character(name_length), allocatable, intent(out) :: names(:)
    real(dp), allocatable, intent(out) :: values(:)

    names = [character(name_length) :: "twocol_mass", "twocol_base_r", "twocol_base_T", &
             "twocol_offset"]
    associate (condition => self%start%condition)
      values = [condition%about%mass_above/msun, 1/condition%radius_ratio, &
                exp(condition%value(ln_t)), maxval(abs(condition%offset))]
    end associate
  end subroutine columns

  subroutine before_history(self)
    class(envelope_way), intent(inout) :: self

    if (.not. self%in_step) call self%surface%show(self%star)
  end subroutine before_history

  subroutine after_history(self)
    class(envelope_way), intent(inout) :: self

    call self%surface%hide(self%star)
  end subroutine after_history

end module twocol_mesa_envelope
