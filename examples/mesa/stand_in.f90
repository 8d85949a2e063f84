! Stands in for the constants and arithmetic of MESA that the adapter uses.

module const_def
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use twocol, only: lsun => twocol_solar_luminosity, msun => twocol_solar_mass, &
                    rsun => twocol_solar_radius
  implicit none
  private
  public :: dp, lsun, msun, rsun

  integer, parameter, public :: no_mixing = 0, convective_mixing = 1, overshoot_mixing = 2
  real(dp), parameter, public :: pi = acos(-1.0_dp), standard_cgrav = 6.67430e-8_dp, &
    boltz_sigma = 5.670374419184429e-5_dp, clight = 2.99792458e10_dp, &
    crad = 4*boltz_sigma/clight, secyer = 3.15576e7_dp
end module const_def

!> A net of hydrogen, helium and oxygen.
module chem_def
  implicit none
  private

  type :: nuclides
    integer :: z(3), z_plus_n(3)
  end type nuclides

  type(nuclides), public :: chem_isos = nuclides([1, 2, 8], [1, 4, 16])
end module chem_def

module eos_def
  implicit none
  private

  integer, parameter, public :: i_lnpgas = 1, i_lne = 2, i_lns = 3, i_lnfree_e = 4, i_eta = 5, &
                                i_chirho = 6, i_chit = 7, i_cv = 8, num_eos_basic_results = 8, &
                                num_eos_d_dxa_results = 2
end module eos_def

module kap_def
  implicit none
  private

  integer, parameter, public :: num_kap_fracs = 1
end module kap_def

!> A value and one derivative.
module auto_diff
  use const_def, only: dp
  implicit none
  private
  public :: assignment(=), operator(+), operator(-), operator(*), operator(/), pow

  type, public :: auto_diff_real_star_order1
    real(dp) :: val = 0, slope = 0
  end type auto_diff_real_star_order1

  interface assignment(=)
    module procedure set_constant
  end interface
  interface operator(/)
    module procedure over, constant_over
  end interface
  interface operator(-)
    module procedure minus, constant_minus
  end interface
  interface operator(+)
    module procedure plus, plus_constant
  end interface
  interface operator(*)
    module procedure times, constant_times
  end interface

contains

  pure subroutine set_constant(a, c)
    type(auto_diff_real_star_order1), intent(out) :: a
    real(dp), intent(in) :: c

    a%val = c
  end subroutine set_constant

  pure type(auto_diff_real_star_order1) function constant_over(c, a)
    real(dp), intent(in) :: c
    type(auto_diff_real_star_order1), intent(in) :: a

    constant_over = auto_diff_real_star_order1(c/a%val, -c*a%slope/a%val**2)
  end function constant_over

  pure type(auto_diff_real_star_order1) function constant_minus(c, a)
    real(dp), intent(in) :: c
    type(auto_diff_real_star_order1), intent(in) :: a

    constant_minus = auto_diff_real_star_order1(c - a%val, -a%slope)
  end function constant_minus

  pure type(auto_diff_real_star_order1) function minus(a, b)
    type(auto_diff_real_star_order1), intent(in) :: a, b

    minus = auto_diff_real_star_order1(a%val - b%val, a%slope - b%slope)
  end function minus

  pure type(auto_diff_real_star_order1) function plus(a, b)
    type(auto_diff_real_star_order1), intent(in) :: a, b

    plus = auto_diff_real_star_order1(a%val + b%val, a%slope + b%slope)
  end function plus

  pure type(auto_diff_real_star_order1) function plus_constant(a, c)
    type(auto_diff_real_star_order1), intent(in) :: a
    real(dp), intent(in) :: c

    plus_constant = auto_diff_real_star_order1(a%val + c, a%slope)
  end function plus_constant

  pure type(auto_diff_real_star_order1) function constant_times(c, a)
    real(dp), intent(in) :: c
    type(auto_diff_real_star_order1), intent(in) :: a

    constant_times = auto_diff_real_star_order1(c*a%val, c*a%slope)
  end function constant_times

  pure type(auto_diff_real_star_order1) function over(a, b)
    type(auto_diff_real_star_order1), intent(in) :: a, b

    over = auto_diff_real_star_order1(a%val/b%val, (a%slope - a%val*b%slope/b%val)/b%val)
  end function over

  pure type(auto_diff_real_star_order1) function pow(a, c)
    type(auto_diff_real_star_order1), intent(in) :: a
    real(dp), intent(in) :: c

    pow = auto_diff_real_star_order1(a%val**c, c*a%val**(c - 1)*a%slope)
  end function pow

  pure type(auto_diff_real_star_order1) function times(a, b)
    type(auto_diff_real_star_order1), intent(in) :: a, b

    times = auto_diff_real_star_order1(a%val*b%val, a%slope*b%val + a%val*b%slope)
  end function times

end module auto_diff
