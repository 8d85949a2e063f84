!> Calls the hooks of run_star_extras in MESA's order, and checks their answers. The star is a
!> twocol envelope, deeper than the adapter's and on another mesh, so its fluxes are known.
program mock_run
  use auto_diff, only: dual => auto_diff_real_star_order1
  use const_def, only: convective_mixing, dp, rsun
  use run_star_extras, only: adapters, extras_controls
  use star_def, only: keep_going
  use star_lib, only: mlt, stars
  use twocol, only: twocol_envelope, twocol_response
  implicit none

  integer, parameter :: retried = 1, direct = 2, restarted = 3
  real(dp), parameter :: day = 86400, gradr = 0.5_dp
  type(twocol_envelope) :: source
  real(dp), allocatable :: convective(:)  ! the star's own convective luminosity
  type(dual), allocatable :: gradt(:, :)
  integer, allocatable :: mixing(:, :)
  integer :: id, ierr

  call source%create()
  call source%set("points", 301)
  call source%set("base_fraction", 0.08_dp)
  call source%set("base_temperature", 1e7_dp)
  call source%relax()
  allocate (gradt(0:300, 3), mixing(0:300, 3))
  do id = 1, 3
    call extras_controls(id, ierr)
    call expect(ierr == 0, "the hooks to be set")
    call adapters(id)%envelope%set("points", 200)
    call adapters(id)%envelope%set("base_fraction", 0.3_dp)
  end do

  call check_first_step()
  call check_retry()
  call check_photo()
  call check_long_step_and_failure()
  do id = 1, 3
    call adapters(id)%envelope%destroy()
  end do
  call source%destroy()
  deallocate (gradt, mixing, convective)

contains

  subroutine check_first_step()
    do id = retried, direct
      call set_mesh(id, stride=1, brightening=1.0_dp)
      call evaluate(id)
      call expect(all(uses_mlt(id)), "MLT before the first step")
      call start(id)
      call try(id, day)
      call finish(id)
    end do
    call expect(adapters(direct)%trials == 1, "one trial for all iterations of a step")
    call check_gradients(direct)
  end subroutine check_first_step

  !> Both stars remesh and brighten. One first rejects a longer step, which must leave no trace.
  subroutine check_retry()
    type(dual), allocatable :: rejected(:)

    do id = retried, direct
      call start(id)
      call set_mesh(id, stride=2, brightening=1.02_dp)
      call evaluate(id)
      call expect(adapters(id)%trials == 1, "no trial while remeshing")
    end do
    call try(retried, day)
    allocate (rejected, source=gradt(:, retried))
    stars(retried)%t = 2*stars(retried)%t  ! what a failed solver leaves
    stars(retried)%model_number = stars(retried)%model_number - 1
    do id = retried, direct
      call try(id, day/4)
      call finish(id)
    end do
    call expect(any(abs(rejected%val - gradt(:, retried)%val) > 0), "a retry to be solved anew")
    call expect(agree(retried, direct), "a rejected step to leave no trace")
    call expect(adapters(retried)%trials == 3, "one more trial for the retry")
  end subroutine check_retry

  subroutine check_photo()
    integer :: unit, marker

    open (newunit=unit, status="scratch", form="unformatted", action="readwrite")
    call stars(direct)%other_photo_write(direct, unit)
    write (unit) 1234
    rewind (unit)
    stars(restarted) = stars(direct)
    call stars(restarted)%other_photo_read(restarted, unit, ierr)
    read (unit) marker
    call expect(ierr == 0 .and. marker == 1234, "the rest of the photo to follow")
    call evaluate(restarted)
    call expect(agree(direct, restarted), "the same answers straight after a restart")
    do id = direct, restarted
      call start(id)
      call try(id, day/2)
      call finish(id)
    end do
    call expect(agree(direct, restarted), "a restart to continue bit for bit")

    backspace (unit)
    call stars(restarted)%other_photo_read(restarted, unit, ierr)
    call expect(ierr /= 0, "a photo without twocol to be refused")
    close (unit)
  end subroutine check_photo

  subroutine check_long_step_and_failure()
    type(dual), allocatable :: before(:)
    real(dp) :: stationary

    call start(direct)
    call set_mesh(direct, stride=1, brightening=1.0_dp)
    stars(direct)%rho(5) = -1
    call try(direct, day)
    call finish(direct)
    call expect(all(uses_mlt(direct)), "MLT everywhere after a failure")
    call expect(index(adapters(direct)%failure, "density") > 0, "the cause to be named")

    do id = retried, direct
      call start(id)
      call set_mesh(id, stride=1, brightening=1.0_dp)
      call try(id, merge(1e6_dp*day, day, id == retried))
      call finish(id)
      call adapters(id)%envelope%fetch("stationary", stationary)
      call expect(stationary > 0, "the stationary flow after a long step, and after a failure")
      call check_gradients(id)
    end do

    allocate (before, source=gradt(:, direct))
    stars(direct)%m = stars(direct)%m - 1e-4_dp*stars(direct)%m(1)
    call evaluate(direct)
    call expect(all(abs(gradt(:, direct)%val - before%val) < 1e-3_dp), &
                "the convection zone to keep its depth as the star loses mass")
  end subroutine check_long_step_and_failure

  !> MESA takes L (1 - gradT/gradr) for the convective luminosity.
  subroutine check_gradients(star)
    integer, intent(in) :: star
    real(dp) :: error

    associate (answer => gradt(1:size(convective), star), l => stars(star)%l)
      associate (ours => answer%val > mlt)
        error = maxval(abs(1 - answer%val/gradr - convective/l), mask=ours)
        print "(a, f7.4, a)", "the convective luminosity is off by at most", error, " L"
        call expect(ours(1) .and. .not. ours(size(l)), "twocol at the surface, MLT below its base")
        call expect(error < 0.03_dp, "the star's own convective luminosity")
        call expect(all(abs(answer%slope*l/gradr - 1) < 1e-12_dp .or. .not. ours), &
                    "radiation to carry any change of L")
      end associate
    end associate
    call expect(mixing(maxloc(convective, dim=1), star) == convective_mixing, "mixing at the peak")
  end subroutine check_gradients

  !> Zone 1 is the surface, and each zone merges `stride` cells of the source.
  subroutine set_mesh(star, stride, brightening)
    integer, intent(in) :: star, stride
    real(dp), intent(in) :: brightening
    type(twocol_response) :: response
    real(dp) :: faces(301), cells(300), mass(300), x, z

    call source%fetch_response(response)
    call source%get("x", x)
    call source%get("z", z)
    call source%fetch("cell_mass", mass)
    associate (s => stars(star))
      s%nz = size(cells)/stride
      s%photosphere_r = response%photosphere_radius/rsun
      call source%fetch("radius", faces)
      s%r = faces(301:2:-stride)
      call source%fetch("enclosed_mass", faces)
      s%m = faces(301:2:-stride)
      call source%fetch("density", cells)
      s%rho = 1/merged(1/cells, mass, stride)
      call source%fetch("temperature", cells)
      s%t = merged(cells, mass, stride)
      call source%fetch("convective_luminosity", faces)
      convective = faces(301:2:-stride)
      s%l = spread(brightening*response%luminosity, 1, s%nz)
      s%x = spread(x, 1, s%nz)
      s%z = spread(z, 1, s%nz)
      s%v = spread(0.0_dp, 1, s%nz)
      s%gradr_factor = s%v
      s%v_flag = stride > 1
    end associate
  end subroutine set_mesh

  pure function merged(values, mass, stride)
    real(dp), intent(in) :: values(300), mass(300)
    integer, intent(in) :: stride
    real(dp) :: merged(300/stride)

    merged(size(merged):1:-1) = sum(reshape(values*mass, [stride, size(merged)]), dim=1)/ &
                                sum(reshape(mass, [stride, size(merged)]), dim=1)
  end function merged

  subroutine start(star)
    integer, intent(in) :: star

    call expect(stars(star)%extras_start_step(star) == keep_going, "the step to start")
  end subroutine start

  subroutine try(star, dt)
    integer, intent(in) :: star
    real(dp), intent(in) :: dt
    integer :: iteration

    stars(star)%dt = dt
    stars(star)%model_number = stars(star)%model_number + 1
    do iteration = 1, 3
      call evaluate(star)
    end do
  end subroutine try

  subroutine finish(star)
    integer, intent(in) :: star

    call expect(stars(star)%extras_finish_step(star) == keep_going, "the step to finish")
    call evaluate(star)
  end subroutine finish

  !> The serial hook, then every face in parallel. Derivatives are by the face's luminosity.
  subroutine evaluate(star)
    integer, intent(in) :: star
    type(dual), parameter :: o = dual(1, 0)
    real(dp), parameter :: c = 0
    type(dual) :: y, velocity, d, efficiency
    real(dp) :: l
    integer :: k, error

    call stars(star)%other_gradr_factor(star, error)
    call expect(error == 0 .and. all(abs(stars(star)%gradr_factor - 1) <= 0), "gradr unchanged")
    gradt(:, star) = dual(mlt, 0)
    gradt(0, star) = o
    mixing(:, star) = 0
    !$omp parallel do num_threads(4) schedule(dynamic) private(l, y, velocity, d, efficiency, error)
    do k = 0, stars(star)%nz
      l = stars(star)%l(max(k, 1))
      call stars(star)%other_mlt_results(star, k, "Cox", o, dual(l, 1), o, o, o, o, o, o, o, o, &
                                         dual(gradr, gradr/l), o, o, 0, c, c, c, c, c, c, c, &
                                         mixing(k, star), gradt(k, star), y, velocity, d, &
                                         efficiency, o, error)
      call expect(error == 0, "an answer at every face")
      call expect((mixing(k, star) == convective_mixing) .eqv. d%val > 0, "D where it mixes")
    end do
    call expect(gradt(0, star)%val <= mlt, "MLT at k = 0")
  end subroutine evaluate

  function uses_mlt(star)
    integer, intent(in) :: star
    logical :: uses_mlt(size(gradt, 1))

    uses_mlt = gradt(:, star)%val <= mlt
  end function uses_mlt

  logical function agree(a, b)
    integer, intent(in) :: a, b

    agree = .not. all(uses_mlt(a)) .and. all(abs(gradt(:, a)%val - gradt(:, b)%val) <= 0) .and. &
            all(abs(gradt(:, a)%slope - gradt(:, b)%slope) <= 0)
  end function agree

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what

    if (condition) return
    print "(2a)", "expected: ", what
    error stop 1
  end subroutine expect

end program mock_run
