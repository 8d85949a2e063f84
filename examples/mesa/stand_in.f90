! Stands in for the few names of MESA that run_star_extras.f90 uses. It computes no star.

module const_def
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  private
  public :: dp

  integer, parameter, public :: no_mixing = 0, convective_mixing = 1
  real(dp), parameter, public :: rsun = 6.957e10_dp
end module const_def

!> A value and one derivative.
module auto_diff
  use const_def, only: dp
  implicit none
  private
  public :: assignment(=), operator(-), operator(*), operator(/)

  type, public :: auto_diff_real_star_order1
    real(dp) :: val = 0, slope = 0
  end type auto_diff_real_star_order1

  interface assignment(=)
    module procedure set_constant
  end interface
  interface operator(/)
    module procedure constant_over
  end interface
  interface operator(-)
    module procedure minus, minus_constant, constant_minus
  end interface
  interface operator(*)
    module procedure times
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

  pure type(auto_diff_real_star_order1) function minus_constant(a, c)
    type(auto_diff_real_star_order1), intent(in) :: a
    real(dp), intent(in) :: c

    minus_constant = auto_diff_real_star_order1(a%val - c, a%slope)
  end function minus_constant

  pure type(auto_diff_real_star_order1) function times(a, b)
    type(auto_diff_real_star_order1), intent(in) :: a, b

    times = auto_diff_real_star_order1(a%val*b%val, a%slope*b%val + a%val*b%slope)
  end function times

end module auto_diff

module star_def
  use auto_diff, only: dual => auto_diff_real_star_order1
  use const_def, only: dp
  implicit none
  private

  integer, parameter, public :: keep_going = 0, max_star_handles = 3

  abstract interface
    integer function step_hook(id)
      implicit none
      integer, intent(in) :: id
    end function step_hook

    subroutine serial_hook(id, ierr)
      implicit none
      integer, intent(in) :: id
      integer, intent(out) :: ierr
    end subroutine serial_hook

    subroutine write_hook(id, unit)
      implicit none
      integer, intent(in) :: id, unit
    end subroutine write_hook

    subroutine read_hook(id, unit, ierr)
      implicit none
      integer, intent(in) :: id, unit
      integer, intent(out) :: ierr
    end subroutine read_hook

    !> a: the face's state; c: constants; b: the answers.
    subroutine face_hook(id, k, option, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, &
                         iso, c1, c2, c3, c4, c5, c6, c7, mixing, b1, b2, b3, b4, b5, a14, ierr)
      import :: dp, dual
      implicit none
      integer, intent(in) :: id, k, iso
      character(*), intent(in) :: option
      type(dual), intent(in) :: a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14
      real(dp), intent(in) :: c1, c2, c3, c4, c5, c6, c7
      integer, intent(out) :: mixing, ierr
      type(dual), intent(out) :: b1, b2, b3, b4, b5
    end subroutine face_hook
  end interface

  type, public :: star_info
    integer :: nz = 0, model_number = 0
    real(dp) :: dt = 0, photosphere_r = 0
    logical :: v_flag = .false., doing_relax = .false., use_ledoux_criterion = .false.
    character(256) :: x_character_ctrl(1) = ""
    real(dp), allocatable, dimension(:) :: r, m, l, v, rho, t, x, z, gradr_factor
    procedure(step_hook), pointer, nopass :: extras_start_step => null()
    procedure(step_hook), pointer, nopass :: extras_finish_step => null()
    procedure(serial_hook), pointer, nopass :: other_gradr_factor => null()
    procedure(face_hook), pointer, nopass :: other_mlt_results => null()
    procedure(write_hook), pointer, nopass :: other_photo_write => null()
    procedure(read_hook), pointer, nopass :: other_photo_read => null()
  end type star_info
end module star_def

module star_lib
  use auto_diff, only: dual => auto_diff_real_star_order1
  use const_def, only: dp, no_mixing
  use star_def, only: max_star_handles, star_info
  implicit none
  private
  public :: star_mlt_results, star_ptr

  type(star_info), target, public :: stars(max_star_handles)
  real(dp), parameter, public :: mlt = -7  !< a gradient that marks an answer of MLT

contains

  subroutine star_ptr(id, s, ierr)
    integer, intent(in) :: id
    type(star_info), pointer, intent(out) :: s
    integer, intent(out) :: ierr

    s => stars(id)
    ierr = 0
  end subroutine star_ptr

  subroutine star_mlt_results(id, k, option, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, &
                              iso, c1, c2, c3, c4, c5, c6, c7, mixing, gradt, b1, b2, b3, b4, ierr)
    integer, intent(in) :: id, k, iso
    character(*), intent(in) :: option
    type(dual), intent(in) :: a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12
    real(dp), intent(in) :: c1, c2, c3, c4, c5, c6, c7
    integer, intent(out) :: mixing, ierr
    type(dual), intent(out) :: gradt, b1, b2, b3, b4

    gradt = dual(mlt, 0)
    mixing = no_mixing
    ierr = 0
  end subroutine star_mlt_results

end module star_lib
