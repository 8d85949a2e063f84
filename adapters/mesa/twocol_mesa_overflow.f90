!> The flow through the inner Lagrangian point of a circular binary, with none of MESA's types.
module twocol_mesa_overflow
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol_mesa_layers, only: layer
  implicit none
  private

  public :: overflow_rate

  real(dp), parameter :: pi = acos(-1.0_dp), gravitation = 6.67430e-8_dp

contains

  !> In g/s. An isothermal atmosphere feeds it (Ritter 1988, A&A 202, 93). With `is_thick`, the
  !> layers outside the lobe add an adiabatic flow (Kolb & Ritter 1990, A&A 236, 385).
  pure real(dp) function overflow_rate(layers, radius, lobe, donor, accretor, is_thick) result(rate)
    type(layer), intent(in) :: layers(:)  !< from the photosphere inward
    real(dp), intent(in) :: radius, lobe, donor, accretor
    logical, intent(in) :: is_thick
    real(dp) :: log_q, nozzle, height, excess, share
    integer :: k

    log_q = log10(accretor/donor)
    nozzle = 2*pi*(1.23_dp + 0.5_dp*max(log10(0.5_dp), min(log_q, 1.0_dp)))* &
             lobe**3/(gravitation*donor)
    log_q = max(log10(0.04_dp), min(log_q, log10(20.0_dp)))
    associate (top => layers(1))
      height = top%pressure*radius**2/(top%density*gravitation*donor)/ &
               (0.954_dp + log_q*merge(0.025_dp - 0.038_dp*log_q, 0.039_dp + 0.114_dp*log_q, &
                                       log_q < 0))
      excess = min((radius - lobe)/height, merge(0.0_dp, 300.0_dp, is_thick))
      rate = nozzle*top%density*(top%gas_pressure/top%density)**1.5_dp*exp(excess - 0.5_dp)
    end associate
    if (.not. is_thick) return
    do k = 1, size(layers) - 1
      if (layers(k)%radius <= lobe) exit
      share = (layers(k)%radius - lobe)/max(layers(k)%radius - layers(k + 1)%radius, &
                                            layers(k)%radius - lobe)
      rate = rate + nozzle*(outflow_speed(layers(k)) + outflow_speed(layers(k + 1)))/2* &
             share*(layers(k + 1)%pressure - layers(k)%pressure)
    end do
  end function overflow_rate

  !> The mass flux at the sonic point, over the density at rest.
  pure real(dp) function outflow_speed(at)
    type(layer), intent(in) :: at

    outflow_speed = sqrt(at%gamma1*at%gas_pressure/at%density)* &
                    (2/(at%gamma1 + 1))**((at%gamma1 + 1)/(2*at%gamma1 - 2))
  end function outflow_speed

end module twocol_mesa_overflow
