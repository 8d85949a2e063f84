!> The mean structure of twocol's envelope below its photosphere, with none of MESA's types.
module twocol_mesa_layers
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: twocol_envelope, twocol_ok
  implicit none
  private

  public :: layer, layers_of, sound_speed, travel_time, values_of

  !> In cgs.
  type :: layer
    real(dp) :: radius = 1, density = 1, temperature = 1, pressure = 1, gas_pressure = 1, &
                gamma1 = 1, opacity = 1
  end type layer

contains

  !> A result that the envelope is known to have.
  function values_of(envelope, name) result(values)
    type(twocol_envelope), intent(inout) :: envelope
    character(*), intent(in) :: name
    real(dp), allocatable :: values(:)
    integer :: length

    call envelope%find_result(name, length)
    allocate (values(length))
    call envelope%fetch(name, values)
  end function values_of

  !> The photosphere, where T is Teff, and the cells down to the radius `base`; none with no state.
  function layers_of(envelope, base) result(layers)
    type(twocol_envelope), intent(inout) :: envelope
    real(dp), intent(in) :: base
    type(layer), allocatable :: layers(:)
    real(dp), allocatable :: temperatures(:)
    real(dp) :: teff, share
    integer :: cells, below, stat

    call envelope%find_result("cell_radius", cells, stat=stat)
    if (stat /= twocol_ok) then
      allocate (layers(0))
      return
    end if
    allocate (temperatures, source=values_of(envelope, "temperature"))
    call envelope%fetch("teff", teff)
    below = max(1, min(cells - 1, findloc(temperatures < teff, .true., dim=1) - 1))
    if (all(temperatures >= teff)) below = cells - 1
    share = min(1.0_dp, log(teff/temperatures(below))/ &
                        log(temperatures(below + 1)/temperatures(below)))
    allocate (layers(below + 1))
    layers%radius = inward("cell_radius")
    layers%density = inward("density")
    layers%temperature = inward("temperature")
    layers%pressure = inward("pressure")
    layers%gas_pressure = inward("gas_pressure")
    layers%gamma1 = inward("gamma1")
    layers%opacity = inward("opacity")
    layers = layers(:max(1, count(layers%radius > base)))
  contains
    function inward(name)
      character(*), intent(in) :: name
      real(dp) :: inward(below + 1), values(cells)

      values = values_of(envelope, name)
      inward = [values(below)*(values(below + 1)/values(below))**share, values(below:1:-1)]
    end function inward
  end function layers_of

  elemental real(dp) function sound_speed(at)
    type(layer), intent(in) :: at

    sound_speed = sqrt(at%gamma1*at%pressure/at%density)
  end function sound_speed

  !> Of sound, from the photosphere down to this radius of the base.
  pure real(dp) function travel_time(layers, base)
    type(layer), intent(in) :: layers(:)
    real(dp), intent(in) :: base

    associate (n => size(layers), slowness => 1/sound_speed(layers))
      travel_time = sum((layers(:n - 1)%radius - layers(2:)%radius)* &
                        (slowness(:n - 1) + slowness(2:)))/2 + (layers(n)%radius - base)*slowness(n)
    end associate
  end function travel_time

end module twocol_mesa_layers
