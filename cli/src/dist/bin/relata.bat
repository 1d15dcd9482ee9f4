@echo off
rem Runs Relata. RELATA_JAVA_OPTS goes to the JVM.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if exist "%~dp0..\jre\bin\java.exe" set "JAVA=%~dp0..\jre\bin\java"
set "MEMORY=-XX:+UseSerialGC -Xms256m -Xmn128m"
if "%~1"=="sweep" set "MEMORY=-XX:+UseParallelGC"
rem DJL sends telemetry unless told not to.
set OPT_OUT_TRACKING=true
"%JAVA%" "@%~dp0jvm.options" %MEMORY% %RELATA_JAVA_OPTS% -cp "%~dp0..\lib\*" io.relata.cli.Relata %*
exit /b %ERRORLEVEL%
