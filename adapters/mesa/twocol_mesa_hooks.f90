!> Connects a way to the hooks of every MESA run, and goes on calling those that the user has set.
module twocol_mesa_hooks
  use, intrinsic :: iso_fortran_env, only: int8
  use const_def, only: dp
  use star_def, only: data_for_extra_history_columns_interface, extras_after_evolve_interface, &
                      extras_check_model_interface, extras_startup_interface, keep_going, &
                      max_star_handles, other_photo_read_interface, other_photo_write_interface, &
                      result_reason_normal, star_info, terminate
  use star_lib, only: star_finish_step, star_ptr
  use twocol, only: twocol_ok
  use twocol_mesa_way, only: mesa_way, name_length
  implicit none
  private

  public :: attach_twocol

  character(*), parameter :: photo_tag = "twocol, form 1, "
  integer, parameter :: points = 150  ! enough for a stationary envelope

  type :: attachment
    class(mesa_way), pointer :: way => null()
    integer(int8), allocatable :: checkpoint(:)  ! from a photo, until MESA's net is ready
    logical :: keeps_history = .false.  ! while MESA's own do_history_file is turned off
    logical :: writes_row = .false.
    integer :: last_row = -huge(0)  ! its model's number
    procedure(extras_startup_interface), pointer, nopass :: start_up => null()
    procedure(extras_check_model_interface), pointer, nopass :: start_step => null(), &
      check_model => null(), finish_step => null(), history_count => null()
    procedure(extras_after_evolve_interface), pointer, nopass :: after_evolve => null()
    procedure(data_for_extra_history_columns_interface), pointer, nopass :: history => null()
    procedure(other_photo_write_interface), pointer, nopass :: write_photo => null()
    procedure(other_photo_read_interface), pointer, nopass :: read_photo => null()
  end type attachment

  type(attachment) :: attached(max_star_handles)  ! by the star's id; the procedures are the user's

contains

  !> Call it last in extras_controls. `way` must last as long as the run.
  subroutine attach_twocol(id, way, opacity_tables, ierr)
    integer, intent(in) :: id
    class(mesa_way), pointer, intent(in) :: way
    character(*), intent(in) :: opacity_tables  !< used with twocol's own gas; usually blank
    integer, intent(out) :: ierr
    type(star_info), pointer :: s
    character(500) :: message

    call star_ptr(id, s, ierr)
    if (ierr /= 0) return
    way%star => s
    way%gas%star => s
    way%opacity%gas => way%gas
    call way%connect()
    call way%envelope%create()
    call way%envelope%use_preset("calibrated")
    call way%envelope%set("points", points)
    if (opacity_tables /= "") then
      call way%envelope%set_opacity_tables([opacity_tables], ierr, message)
      if (ierr /= twocol_ok) then
        print "(2a)", "twocol: ", trim(message)
        return
      end if
    else if (way%takes_matter) then
      call way%envelope%set_gas_callback(way%gas, includes_radiation=.true.)
      call way%envelope%set_opacity_callback(way%opacity)
    end if
    attached(id) = attachment(way)
    call chain(attached(id), s)
  end subroutine attach_twocol

  subroutine chain(user, s)
    type(attachment), intent(inout) :: user
    type(star_info), intent(inout) :: s

    ! Otherwise MESA stops, with status 0, at the first hook that is still its default.
    s%job%warn_run_star_extras = .false.
    user%start_up => s%extras_startup
    s%extras_startup => start_up
    user%start_step => s%extras_start_step
    s%extras_start_step => start_step
    user%check_model => s%extras_check_model
    s%extras_check_model => check_model
    user%finish_step => s%extras_finish_step
    s%extras_finish_step => finish_step
    user%history_count => s%how_many_extra_history_columns
    s%how_many_extra_history_columns => history_count
    user%history => s%data_for_extra_history_columns
    s%data_for_extra_history_columns => history
    user%after_evolve => s%extras_after_evolve
    s%extras_after_evolve => after_evolve
    user%write_photo => s%other_photo_write
    s%other_photo_write => write_photo
    user%read_photo => s%other_photo_read
    s%other_photo_read => read_photo
  end subroutine chain

  subroutine start_up(id, restart, ierr)
    integer, intent(in) :: id
    logical, intent(in) :: restart
    integer, intent(out) :: ierr
    character(500) :: message

    associate (way => attached(id)%way)
      if ((way%star%rsp_flag .and. .not. way%serves_rsp) .or. way%star%rsp2_flag) then
        call way%say("RSP is on, and it skips twocol's hooks. Turn it off, or choose 'rsp'.")
        ierr = -1
        return
      end if
      ierr = merge(-1, 0, objects(way))
      if (ierr /= 0) return
      if (way%takes_matter .and. way%star%use_other_opacity_factor) then
        call way%say("warning: other_opacity_factor does not reach twocol's envelope")
      end if
      call way%gas%take_controls()
      call way%gas%take_mixture()
      if (allocated(attached(id)%checkpoint)) then
        if (size(attached(id)%checkpoint) > 0) then
          call way%envelope%restore(attached(id)%checkpoint, ierr, message)
        end if
        deallocate (attached(id)%checkpoint)
        if (ierr /= twocol_ok) call way%say("the envelope is built afresh: "//message)
      end if
      call way%start_up(restart, ierr)
    end associate
    if (ierr == 0) call attached(id)%start_up(id, restart, ierr)
  end subroutine start_up

  logical function objects(way)
    class(mesa_way), intent(in) :: way
    character(:), allocatable :: text

    text = way%objection()
    objects = text /= ""
    if (objects) call way%say(text)
  end function objects

  integer function start_step(id)
    integer, intent(in) :: id

    associate (user => attached(id), way => attached(id)%way)
      if (user%keeps_history) way%star%do_history_file = .true.
      user%keeps_history = .false.
      call way%after_saves()
      start_step = user%start_step(id)
      if (objects(way)) start_step = terminate
      if (start_step == keep_going) call way%start_step()
    end associate
  end function start_step

  integer function check_model(id)
    integer, intent(in) :: id
    logical :: ends

    ends = attached(id)%way%check_model()
    check_model = attached(id)%check_model(id)
    if (ends .and. check_model == keep_going) check_model = terminate
  end function check_model

  integer function finish_step(id)
    integer, intent(in) :: id

    call attached(id)%way%finish_step()
    finish_step = attached(id)%finish_step(id)
    associate (user => attached(id), s => attached(id)%way%star)
      if (user%way%lends_surface .and. s%do_history_file) user%keeps_history = .true.
      if (.not. user%keeps_history) return
      s%do_history_file = .false.
      if (s%need_to_update_history_now) then
        if (write_row(user, s) /= 0) finish_step = terminate
      end if
    end associate
  end function finish_step

  !> MESA calls no hook after a row of its history, in which zone 1 could be given back. So the row
  !> is written from here, by a star_finish_step that has nothing else to do.
  integer function write_row(user, s) result(ierr)
    type(attachment), intent(inout) :: user
    type(star_info), intent(inout) :: s
    logical :: saves_profile, is_first
    integer :: photo_interval, reason

    saves_profile = s%need_to_save_profiles_now
    is_first = s%doing_first_model_of_run
    photo_interval = s%photo_interval
    reason = s%result_reason
    s%need_to_save_profiles_now = .false.
    s%photo_interval = 0
    s%do_history_file = .true.
    s%need_to_update_history_now = .true.
    user%writes_row = .true.
    if (star_finish_step(s%id, ierr) /= keep_going) ierr = -1
    call user%way%after_history()
    user%writes_row = .false.
    user%last_row = s%model_number
    s%do_history_file = .false.
    s%need_to_save_profiles_now = saves_profile
    s%doing_first_model_of_run = is_first
    s%photo_interval = photo_interval
    s%result_reason = reason
  end function write_row

  subroutine after_evolve(id, ierr)
    integer, intent(in) :: id
    integer, intent(out) :: ierr

    ierr = 0
    associate (user => attached(id), s => attached(id)%way%star)
      if (s%result_reason == result_reason_normal) then
        if (user%keeps_history .and. user%last_row /= s%model_number) ierr = write_row(user, s)
        call user%way%after_saves()
      end if
      if (user%keeps_history) s%do_history_file = .true.
      if (ierr == 0) call user%after_evolve(id, ierr)
    end associate
  end subroutine after_evolve

  integer function history_count(id)
    integer, intent(in) :: id
    character(name_length), allocatable :: names(:)
    real(dp), allocatable :: values(:)

    call attached(id)%way%columns(names, values)
    history_count = attached(id)%history_count(id) + size(names)
  end function history_count

  !> MESA asks for these just before it evaluates its own columns.
  subroutine history(id, n, names, vals, ierr)
    integer, intent(in) :: id, n
    ! allow(missing-intent)
    character(name_length) :: names(n)
    ! allow(missing-intent)
    real(dp) :: vals(n)
    integer, intent(out) :: ierr
    character(name_length), allocatable :: our_names(:)
    real(dp), allocatable :: our_values(:)
    integer :: users

    call attached(id)%way%columns(our_names, our_values)
    users = n - size(our_names)
    names(users + 1:) = our_names
    vals(users + 1:) = our_values
    ierr = 0
    if (users > 0) call attached(id)%history(id, users, names, vals, ierr)
    if (attached(id)%writes_row) call attached(id)%way%before_history()
  end subroutine history

  subroutine write_photo(id, iounit)
    integer, intent(in) :: id, iounit
    integer(int8), allocatable :: checkpoint(:)
    real(dp), allocatable :: numbers(:)
    integer :: stat

    associate (way => attached(id)%way)
      allocate (numbers, source=way%state())
      call way%gas%take_mixture()  ! that with which a restart will test the checkpoint
      call way%envelope%save(checkpoint, stat)
    end associate
    if (stat /= twocol_ok) checkpoint = [integer(int8) ::]  ! no state yet, or in mid-step
    write (iounit) photo_tag//attached(id)%way%name, size(numbers), size(checkpoint)
    write (iounit) numbers, checkpoint
    call attached(id)%write_photo(id, iounit)
  end subroutine write_photo

  subroutine read_photo(id, iounit, ierr)
    integer, intent(in) :: id, iounit
    integer, intent(out) :: ierr
    character(len(photo_tag) + len(attached(id)%way%name)) :: tag
    integer(int8), allocatable :: checkpoint(:)
    real(dp), allocatable :: numbers(:)
    integer :: lengths(2)

    read (iounit, iostat=ierr) tag, lengths
    if (ierr == 0) ierr = merge(0, -1, tag == photo_tag//attached(id)%way%name)
    if (ierr == 0) allocate (numbers(lengths(1)), stat=ierr)
    if (ierr == 0) allocate (checkpoint(lengths(2)), stat=ierr)
    if (ierr == 0) read (iounit, iostat=ierr) numbers, checkpoint
    if (ierr /= 0) then
      print "(a)", "twocol: the photo is not of this way of coupling; start from a saved model"
      return
    end if
    call attached(id)%way%set_state(numbers)
    call move_alloc(checkpoint, attached(id)%checkpoint)
    call attached(id)%read_photo(id, iounit, ierr)
  end subroutine read_photo

end module twocol_mesa_hooks
