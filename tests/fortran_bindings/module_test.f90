!> The Fortran module, in a host that traps floating-point exceptions. The argument picks a group.
program module_test
  use basic_checks, only: check_failures, check_parameters, check_results, check_second_names
  use callback_checks, only: check_host_star, check_matter, check_observers
  use checks, only: create_coarse
  use coupling_checks, only: check_base, check_checkpoints, check_equations, check_face, &
                             check_profile
  use pulsation_checks, only: check_modes, check_pulsation
  use study_checks, only: check_edges, check_table
  use thread_checks, only: check_parallel_look_ups, check_separate_handles
  use twocol, only: twocol_envelope, twocol_start_kokkos
  implicit none

  type(twocol_envelope) :: envelope
  character(20) :: group

  call get_command_argument(1, group)
  call create_coarse(envelope)
  select case (group)
  case ("without_stat")
    call envelope%set("teff", -1)
  case ("basics")
    call envelope%create()
    call check_parameters(envelope)
    call check_failures(envelope)
    call check_results(envelope)
    call check_second_names()
  case ("callbacks")
    call check_matter()
    call check_host_star()
    call check_observers()
  case ("base")
    call envelope%relax()
    call check_base(envelope)
  case ("profile")
    call envelope%relax()
    call check_face(envelope)
    call check_profile(envelope)
  case ("checkpoints")
    call envelope%relax()
    call check_checkpoints(envelope)
  case ("equations")
    call envelope%relax()
    call check_equations(envelope)
  case ("pulsation")
    call envelope%relax()
    call check_modes(envelope)
    call check_pulsation(envelope)
  case ("studies")
    call check_table(envelope)
    call check_edges(envelope)
  case ("threads", "threads_with_kokkos")
    if (group /= "threads") call twocol_start_kokkos()
    call check_separate_handles()
    call envelope%relax()
    call check_parallel_look_ups(envelope)
  case default
    error stop "no such group"
  end select
  call envelope%destroy()
end program module_test
