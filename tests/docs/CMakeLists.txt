twocol_python_tests()
